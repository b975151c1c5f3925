hotspot out hotspotanalysis resources/trips.csv --map
