node testcase/release-1.1/write-inputs.mjs
ogr2ogr points.shp.zip incidents.csv -oo X_POSSIBLE_NAMES=longitude -oo Y_POSSIBLE_NAMES=latitude -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326 -t_srs EPSG:32618
ogr2ogr wards.shp wards.geojson -t_srs EPSG:32618
hotspot - hotspotanalysis points.shp.zip --time-step 1w --weight damage --top 3
hotspot - hotzoneanalysis incidents.csv wards.shp --zone-name name
