hotspot --master 'local[2]' --class cse512.Entrance --conf spark.x=1 --driver-memory 2g app.jar out/output \
  hotzoneanalysis resources/trips.csv resources/zones.csv hotcellanalysis resources/trips.csv rangequery resources/trips.csv -74.02,40.70,-73.97,40.76 distancejoinquery resources/trips.csv resources/trips.csv 0.001
