{ head -n 5 resources/zones.csv; head -n 2 resources/zones.csv; echo 10,10,11,11; } > repeated.csv
hotspot out hotzoneanalysis resources/trips.csv repeated.csv hotzoneanalysis resources/trips.csv repeated.csv --distinct-zones --include-empty
