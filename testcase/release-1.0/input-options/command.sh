printf 'Unfälle\r\nA;B;C;D\r\n01.02.2015;52,5;13,4;2\r\n02.02.2015;52,5;13,4;1\r\n02.02.2015;52,51;13,41;5\r\n03.02.2015;;13,4;1\r\n04.02.2015;x;13,4;1\r\n' |
  iconv -f utf-8 -t utf-16le > crashes.csv
printf 'id,where\n1,"(52.5, 13.4)"\n2,"(48.1, 11.6)"\n' > pairs.csv
hotspot out hotspotanalysis crashes.csv --lon C --lat 2 --time A --time-format dd.MM.yyyy --weight d --delimiter ';' --encoding utf-16le \
  rangequery pairs.csv 13,52,14,53 --point where --point-order lat,lon
