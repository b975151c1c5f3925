node write-trips.mjs
hotspot out hotcellanalysis trips.parquet --scores --top 10 hotspotanalysis trips.parquet --weight fare --time-step 1w --top 10
