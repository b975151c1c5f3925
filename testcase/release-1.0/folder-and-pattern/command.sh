mkdir trips
head -n 4000 resources/trips.csv > trips/a.csv
tail -n 4000 resources/trips.csv | gzip > trips/b.csv.gz
echo skipped > trips/_notes
hotspot out hotcellanalysis trips --scores --top 5 hotcellanalysis 'trips/*.csv' --scores --top 5
