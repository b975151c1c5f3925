printf 'x,y\n985000,210000\n990000.5,215000\n1000000,190000\n' > feet.csv
echo 980000,200000,995000,220000 > boxes.csv
hotspot out hotzoneanalysis feet.csv boxes.csv distancequery feet.csv 985000,210000 8000
