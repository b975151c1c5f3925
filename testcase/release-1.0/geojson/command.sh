head -n 20 resources/trips.csv > some.csv
hotspot --format geojson out hotzoneanalysis some.csv resources/zones.csv hotcellanalysis resources/trips.csv --top 5 --scores \
  hotspotanalysis resources/trips.csv --top 5 emerginganalysis resources/trips.csv --cell-size 0.1 rangequery some.csv -74,40,-73,41 \
  rangejoinquery some.csv resources/zones.csv distancequery some.csv -73.98,40.75 2km distancejoinquery some.csv some.csv 1km
