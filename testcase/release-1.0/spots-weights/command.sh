hotspot out hotspotanalysis resources/trips.csv --weight 4 --time-step none hotspotanalysis resources/trips.csv --weight _c4 --time-step 1mo --cell-size 500m
