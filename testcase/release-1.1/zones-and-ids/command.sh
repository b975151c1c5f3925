node testcase/release-1.1/write-inputs.mjs
hotspot out/ids hotzoneanalysis by-ward.csv wards.geojson
hotspot - hotzoneanalysis by-ward.csv wards.geojson --zone-id ward_id --zone-key ward_id --zone-name name --include-empty
hotspot out/spots hotspotanalysis by-ward.csv --zones wards.geojson --time-step 1w --top 5
hotspot - hotspotanalysis incidents.csv --zones resources/zones.csv --time-step none --top 3
hotspot - emerginganalysis incidents.csv --zones wards.geojson
hotspot out/layer hotspotanalysis wards.geojson --weight cases --top 5
