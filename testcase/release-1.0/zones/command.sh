hotspot out hotzoneanalysis resources/trips.csv resources/zones.csv
