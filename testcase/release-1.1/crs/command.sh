printf 'x,y\n987654.3,210987.6\n1001234.5,198765.4\n' > feet.csv
printf 'x,y\n583960,4507523\n590000,4512000\n' > utm.csv
hotspot - rangequery feet.csv -180,-90,180,90 --crs EPSG:2263
hotspot - distancequery utm.csv -74,40.7 5km --crs '+proj=utm +zone=18 +datum=WGS84'
hotspot - hotzoneanalysis feet.csv resources/districts.geojson --crs 2263
