node testcase/release-1.1/write-inputs.mjs
hotspot out/auto outbreakanalysis incidents.csv --top 4 --map
hotspot - outbreakanalysis incidents.csv --cell-size 2km --recent --by-weekday --max-radius 5km --shuffles 199 --top 3
hotspot - outbreakanalysis by-ward.csv --zones wards.geojson --max-steps 3 --max-radius none --top 3
head -300 incidents.csv | hotspot - outbreakanalysis - --time-step 1w --shuffles 99 --top 3
