hotspot out hotspotanalysis resources/trips.csv --from 2009-01-10T06:00 --to 2009-01-20 --time-step 6h --no-fdr --top 100
