node testcase/release-1.1/write-inputs.mjs
for block in queen rook 5 6km; do
  hotspot - hotspotanalysis incidents.csv --time-step 1w --block $block --top 4
  hotspot - hotspotanalysis incidents.csv --time-step none --block $block --top 4 --zones wards.geojson --cold
done
