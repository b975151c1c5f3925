node testcase/release-1.1/write-inputs.mjs
node write-parquet.mjs
hotspot - hotspotanalysis points.parquet --time-step 1w --weight damage --top 3
hotspot - hotzoneanalysis incidents.csv wards.parquet --zone-name name
