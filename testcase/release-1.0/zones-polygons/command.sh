hotspot out hotzoneanalysis resources/trips.csv resources/districts.geojson --zone-name name --map
