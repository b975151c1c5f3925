status() { "$@" > /dev/null && echo "0: ${*:2}" || echo "$?: ${*:2}"; }
printf 'lon,lat\n1,1\nx,2\n' > bad.csv
: > empty.csv
echo 1,2,3 > wrong.csv
status hotspot --help
status hotspot hotcellanalysis --help
status hotspot --version
status hotspot out hotcellanalysis resources/trips.csv --dry-run
status hotspot - rangequery bad.csv 0,0,2,2
status hotspot - rangequery empty.csv 0,0,2,2
status hotspot - rangequery bad.csv 0,0,2,2 --strict
status hotspot - hotspotanalysis empty.csv
status hotspot - hotcellanalysis nowhere.csv
status hotspot - hotzoneanalysis resources/trips.csv wrong.csv
status hotspot - emerginganalysis resources/trips.csv --time-step 1w
status hotspot
status hotspot out hotcelanalysis resources/trips.csv
status hotspot out rangequery resources/trips.csv 1,2,3
status hotspot out hotcellanalysis resources/trips.csv --cell-size 0.1
status hotspot --cold out hotcellanalysis resources/trips.csv
status hotspot - hotcellanalysis resources/trips.csv hotcellanalysis resources/trips.csv
status hotspot - hotcellanalysis resources/trips.csv --expect wrong.csv
