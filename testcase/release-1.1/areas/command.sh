node testcase/release-1.1/write-inputs.mjs
hotspot out/cells hotareaanalysis resources/trips.csv --map
hotspot out/outlines hotareaanalysis incidents.csv --cell-size 1km --weight damage --format geojson
hotspot out/wards hotareaanalysis resources/trips.csv --zones resources/districts.geojson --block rook --no-fdr
