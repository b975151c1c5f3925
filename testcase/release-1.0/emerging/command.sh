hotspot out emerginganalysis resources/trips.csv --cell-size 0.02 --map
