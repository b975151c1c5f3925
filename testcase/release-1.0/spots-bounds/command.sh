hotspot out hotspotanalysis resources/trips.csv --bounds -74.05,40.68,-73.9,40.82 --cell-size 2km --time-step 10d --top all --cold
