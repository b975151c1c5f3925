gzip -c resources/trips.csv | hotspot - hotcellanalysis - --top 5 --scores
hotspot - hotzoneanalysis <(head -n 100 resources/trips.csv) <(head -n 20 resources/zones.csv)
