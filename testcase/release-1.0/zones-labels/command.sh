square() { echo "{\"type\":\"Polygon\",\"coordinates\":[[[$1,40.7],[$2,40.7],[$2,40.8],[$1,40.8],[$1,40.7]]]}"; }
cat > labels.geojson <<JSON
{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"name":"=SUM(A1)"},"geometry":$(square -74.02 -74)},
{"type":"Feature","id":70,"properties":{"LocationID":4},"geometry":$(square -74 -73.98)},
{"type":"Feature","properties":null,"geometry":$(square -73.98 -73.96)},
{"type":"Feature","properties":{"name":"Two, \"parts\""},"geometry":$(square -73.96 -73.94)},
{"type":"Feature","properties":{"name":"Two, \"parts\""},"geometry":$(square -73.95 -73.9)}]}
JSON
hotspot out hotzoneanalysis resources/trips.csv labels.geojson hotzoneanalysis resources/trips.csv labels.geojson --format geojson
