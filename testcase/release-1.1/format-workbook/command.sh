node testcase/release-1.1/write-inputs.mjs
ogr2ogr points.xlsx incidents.csv -oo AUTODETECT_TYPE=YES
hotspot - hotspotanalysis points.xlsx --time-step 1w --weight damage --top 3
