hotspot --top 5 --time-step 3d --cell-size 0.05 --zone-name name --weight 4 --from 2009-01-01 --count --quiet out \
  hotzoneanalysis resources/trips.csv resources/districts.geojson hotcellanalysis resources/trips.csv hotspotanalysis resources/trips.csv hotspotanalysis resources/trips.csv --top 2 \
  emerginganalysis resources/trips.csv rangequery resources/trips.csv -74,40,-73,41
