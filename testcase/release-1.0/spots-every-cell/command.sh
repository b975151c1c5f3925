hotspot out hotspotanalysis resources/trips.csv --cell-size 0.04 --time-step 1w --top all
