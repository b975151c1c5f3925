node testcase/release-1.1/write-inputs.mjs
echo '2088-01-01 10:00:00,-73.98,40.75,theft,1' >> incidents.csv
hotspot out/spots hotspotanalysis incidents.csv --auto --top 5
hotspot - hotspotanalysis incidents.csv --cell-size 0.02 --block-steps 2 --top 5
hotspot - emerginganalysis incidents.csv --auto --cell-size 0.05
