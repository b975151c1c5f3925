hotspot out hotcellanalysis resources/trips.csv
