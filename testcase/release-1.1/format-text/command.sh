node testcase/release-1.1/write-inputs.mjs
sed -E 's/"(.*), (.*)"/\1/; s/,/;/g; s/\./,/g' incidents.csv | gzip > points.csv.gz
ogr2ogr wards.csv wards.geojson -lco GEOMETRY=AS_WKT
hotspot - hotspotanalysis points.csv.gz --time-step 1w --weight damage --top 3
hotspot - hotzoneanalysis incidents.csv wards.csv --zone-name name
