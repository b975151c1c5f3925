hotspot out hotcellanalysis resources/trips.csv --scores --top 200 hotcellanalysis resources/trips.csv --scores --neighbors grid --map
