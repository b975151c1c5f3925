head -n 150 resources/trips.csv > some.csv
hotspot out rangequery some.csv -73.97,40.76,-74.02,40.70 rangejoinquery some.csv resources/zones.csv \
  distancequery some.csv -73.98,40.75 0.01 distancequery some.csv -73.98,40.75 1mi \
  distancejoinquery some.csv some.csv 0.001 distancejoinquery some.csv some.csv 150m
