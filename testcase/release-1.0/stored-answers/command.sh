# Answers that 1.0 wrote, and a result folder of 1.0's to replace.
recorded=testcase/release-1.0
cp -r $recorded/cells/recorded/out out
hotspot out hotzoneanalysis resources/trips.csv resources/zones.csv --expect $recorded/zones/recorded/out/part-00000.csv
hotspot - hotspotanalysis resources/trips.csv --expect $recorded/spots/recorded/out/part-00000.csv > /dev/null
hotspot - emerginganalysis resources/trips.csv --cell-size 0.02 --expect $recorded/emerging/recorded/out/part-00000.csv > /dev/null
