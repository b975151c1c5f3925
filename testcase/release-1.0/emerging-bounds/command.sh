hotspot out emerginganalysis resources/trips.csv --bounds -74.02,40.7,-73.82,40.8 --time-step 2d --weight 4 --no-fdr
