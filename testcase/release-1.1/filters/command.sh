node testcase/release-1.1/write-inputs.mjs
count() { hotspot - rangequery incidents.csv -180,-90,180,90 --count "$@"; }
count --where 'kind=theft,"arson, other"'
count --where 'kind!=theft' --where 'damage>=12.5'
count --where 'kind~SAUL' --where 'date<2009-01-10'
count --hours 22-6 --days sat,sun
hotspot out hotcellanalysis incidents.csv --where kind=theft --days mon-fri --scores --top 5
