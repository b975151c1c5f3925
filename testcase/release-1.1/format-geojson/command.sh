node testcase/release-1.1/write-inputs.mjs
ogr2ogr points.geojson incidents.csv -oo X_POSSIBLE_NAMES=longitude -oo Y_POSSIBLE_NAMES=latitude -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326 -t_srs EPSG:4326
hotspot - hotspotanalysis points.geojson --time-step 1w --weight damage --top 3
