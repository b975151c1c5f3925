node testcase/release-1.1/write-inputs.mjs
hotspot - hotspotanalysis incidents.csv --zones wards.geojson --per population --time-step none --top 4
hotspot - hotspotanalysis incidents.csv --per area --time-step 1w --top 4
hotspot - hotspotanalysis wards.geojson --weight cases --per area --top 4
hotspot - hotareaanalysis incidents.csv --zones wards.geojson --per population --no-fdr
