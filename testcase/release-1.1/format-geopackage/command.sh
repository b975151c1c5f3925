node testcase/release-1.1/write-inputs.mjs
ogr2ogr points.gpkg incidents.csv -oo X_POSSIBLE_NAMES=longitude -oo Y_POSSIBLE_NAMES=latitude -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326 -t_srs EPSG:3857
ogr2ogr wards.gpkg wards.geojson
hotspot - hotspotanalysis points.gpkg --time-step 1w --weight damage --top 3
hotspot - hotzoneanalysis incidents.csv wards.gpkg --zone-name name
