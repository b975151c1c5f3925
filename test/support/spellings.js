// The same trips, saved in each ordinary way.

import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { originalLine, trips } from '../../resources/synthetic.js';

const TRIPS = [...trips({ seed: 6, count: 300 })].map((trip) => ({ ...trip, time: trip.time - (trip.time % 60) }));
export const POINTS = TRIPS.map(({ from, time }) => [...from, time]);

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** `line` gets a trip's x and y, and the parts of its time. */
function csv(header, line, end = '\n') {
  const rows = POINTS.map(([x, y, time], index) => {
    const iso = new Date(time * 1000).toISOString();
    const [Y, M, d, H, m] = iso.split(/\D/);
    return line({ x, y, time, index, t: iso.slice(0, 19), Y, M, d, H, m, h: H % 12 || 12, half: H < 12 ? 'AM' : 'PM' });
  });
  return [...header, ...rows].join(end) + end;
}

const plain = (end) => csv(['time,lon,lat'], ({ t, x, y }) => `${t},${x},${y}`, end);
const timed = (spell, name = 'time') => csv([`${name},lon,lat`], (row) => `${spell(row)},${row.x},${row.y}`);
const comma = (number) => String(number).replace('.', ',');

function wkb(x, y, bigEndian) {
  const view = new DataView(new ArrayBuffer(21));
  view.setUint8(0, bigEndian ? 0 : 1);
  view.setUint32(1, 1, !bigEndian);
  view.setFloat64(5, x, !bigEndian);
  view.setFloat64(13, y, !bigEndian);
  return Buffer.from(view.buffer);
}

function parquet(columns) {
  const columnData = Object.entries(columns).map(([name, [type, value]]) => ({ name, type, data: POINTS.map(value) }));
  return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 70 }));
}

/** By name: the content, and the options that it needs, if any. */
export const SPELLINGS = {
  'the original layout': [TRIPS.map(originalLine).join('')],
  plain: [plain()],
  CRLF: [plain('\r\n')],
  CR: [plain('\r')],
  'mixed line ends, blank lines, and none at the end': [
    csv(['time,lon,lat'], ({ t, x, y, index }) => `${t},${x},${y}${['', '\r', '\n ', '\n,,'][index % 4]}`).trimEnd(),
  ],
  'a byte-order mark': [`\ufeff${plain()}`],
  'UTF-16': [Buffer.from(`\ufeff${plain('\r\n').replaceAll(',', '\t')}`, 'utf16le')],
  'UTF-16, big-endian and unmarked': [Buffer.from(plain(), 'utf16le').swap16()],
  'Windows-1252, semicolons and decimal commas': [
    Buffer.from(
      csv(
        ['Straße;Datum;Längengrad;Breitengrad'],
        ({ d, M, Y, H, m, x, y }) => `Süd;${d}.${M}.${Y} ${H}:${m};${comma(x)};${comma(y)}`,
      ),
      'latin1',
    ),
  ],
  'quoted decimal commas': [csv(['time,lon,lat'], ({ t, x, y }) => `${t},"${comma(x)}","${comma(y)}"`)],
  'a title and a sep= line': [`sep=|\nLatitude and longitude of trips||\n\n${plain().replaceAll(',', '|')}`],
  'everything quoted, with line breaks': [
    csv(['"note","Date/Time","Lat","Lon"'], ({ t, x, y }) => `"a, ""b""\n\nc","${t}","${y}","${x}"`),
  ],
  'padding, and quotes after it': [csv([' time , note, lon , lat '], ({ t, x, y }) => ` ${t} , "a, b", ${x} , ${y} `)],
  'stray quotes in a text': [csv(['a,b,time,lon,lat'], ({ t, x, y }) => `5" pipe,"Joe's" Diner,${t},${x},${y}`)],
  'empty fields beyond the header': [csv(['time,lon,lat'], ({ t, x, y }) => `${t},${x},${y},,`)],
  'a header that is repeated': [
    csv(['time,lon,lat'], ({ t, x, y, index }) => `${index === 150 ? 'time,lon,lat\n' : ''}${t},${x},${y}`),
  ],
  'exponents and typographic minus signs': [
    csv(['time,lon,lat'], ({ t, x, y }) => `${t},${String(x).replace('-', '−')},${y.toExponential()}`),
  ],
  'decoys before the real columns': [
    csv(
      [
        'Updated On,dropoff_datetime,X Coordinate,Y Coordinate,dropoff_lat,dropoff_lon,PickupLatitude,PickupLongitude,pickup_datetime',
      ],
      ({ t, x, y }) => `2020-01-01,2019-01-01,1198273,1851626,1.5,2.5,${y},${x},${t}`,
    ),
  ],
  WKT: [csv(['time,the_geom'], ({ t, x, y }) => `${t},POINT (${x} ${y})`)],
  'EWKT with a height': [csv(['time,shape'], ({ t, x, y }) => `${t},SRID=4326;Point Z(${x} ${y} 9)`)],
  'WKB in both byte orders': [
    csv(['time,geom'], ({ t, x, y, index }) => `${t},${wkb(x, y, index % 2).toString('hex')}`),
  ],
  'GeoJSON points': [csv(['time,geo'], ({ t, x, y }) => `${t},"{""type"":""Point"",""coordinates"":[${x},${y}]}"`)],
  'pairs whose name gives the order': [csv(['time,lat_long'], ({ t, x, y }) => `${t},"${y}, ${x}"`)],
  'pairs whose order is given': [
    csv(['time,location'], ({ t, x, y }) => `${t},"(${y}, ${x})"`),
    { pointOrder: 'lat,lon' },
  ],
  'columns by position': [csv([], ({ t, x, y }) => `1.5,${y},${x},${t}`), { lon: '3', lat: '_c1', time: '4' }],
  'AM and PM': [timed(({ M, d, Y, h, m, half }) => `${M}/${d}/${Y} ${h}:${m}:00 ${half}`)],
  'day first': [timed(({ M, d, Y, H, m }) => `${d}/${M}/${Y} ${H}:${m}`)],
  'two-digit years': [timed(({ M, d, Y, H, m }) => `${+M}/${+d}/${Y.slice(2)} ${+H}:${m}`)],
  'month names': [
    timed(
      ({ M, d, Y, H, m, index }) =>
        [`${d}-${MONTHS[M - 1]}-${Y} ${H}:${m}`, `"January ${+d}, ${Y} ${H}:${m}"`, `${Y} Jan ${d} ${H}:${m}:00`][
          index % 3
        ],
    ),
  ],
  'zone suffixes': [timed(({ t, index }) => t + ['Z', '.5+05:30', ' UTC', '-08', ' EST'][index % 5])],
  'compact times': [timed(({ Y, M, d, H, m }) => `${Y}${M}${d}${H}${m}00`)],
  'epoch seconds': [timed(({ time }) => time, 'timestamp')],
  'epoch milliseconds': [timed(({ time }) => time * 1000 + 999, 'created_at')],
  'a date and a time column': [
    timed(({ t, H, m }) => `${t.slice(0, 10)}T00:00:00.000,${+H}:${m}`, 'crash_date,crash_time'),
  ],
  'a date and an HHmm column': [
    timed(({ t, H, m }) => `2020-01-01,${t.slice(0, 10)},${Number(H + m)}`, 'Date Rptd,DATE OCC,TIME OCC'),
  ],
  'a pattern': [timed(({ M, d, Y, H, m }) => `${M}${d}${Y} ${H}h${m}`), { timeFormat: "MMddyyyy HH'h'mm" }],
  'a pattern over two columns': [
    timed(({ M, d, Y, H, m }) => `${d}${M}${Y},${H}${m}`, 'a,b'),
    { time: 'a,b', timeFormat: 'ddMMyyyy HHmm' },
  ],
  'a date and an HHmmss column': [timed(({ Y, M, d, H, m }) => `${Y}${M}${d},${Number(`${H}${m}00`)}`, 'date,time')],
  'a date and other clocks': [
    timed(
      ({ t, H, m, index }) =>
        `${t.slice(0, 10)},${[`${H}h${m}`, `${Number(H + m)}.0`, `12/30/1899 ${H}:${m}:00`][index % 3]}`,
      'CMPLNT_FR_DT,CMPLNT_FR_TM',
    ),
  ],
  "R's row names": [csv(['"time" "lon" "lat"'], ({ t, x, y, index }) => `"${index + 1}" "${t}" ${x} ${y}`)],
  'empty columns beside a MULTIPOINT': [
    csv(['time,lon,lat,location'], ({ t, x, y }) => `${t},,,MULTIPOINT ((${x} ${y}))`),
  ],
  gzip: [gzipSync(plain())],
  'gzip in two members': [Buffer.concat([plain().slice(0, 999), plain().slice(999)].map((half) => gzipSync(half)))],
  Parquet: [
    parquet({
      note: ['STRING', () => 'a'],
      lat: ['DOUBLE', ([, y]) => y],
      lon: ['DOUBLE', ([x]) => x],
      when: ['TIMESTAMP', ([, , t]) => new Date(t * 1000)],
    }),
  ],
  'Parquet with WKB and epochs': [
    parquet({
      geom: ['BYTE_ARRAY', ([x, y]) => new Uint8Array(wkb(x, y))],
      time: ['INT64', ([, , t]) => BigInt(t * 1000)],
    }),
  ],
  'Parquet of text': [
    parquet({
      lon: ['STRING', ([x]) => `${x}`],
      lat: ['STRING', ([, y]) => `${y}`],
      date: ['STRING', ([, , t]) => new Date(t * 1000).toISOString()],
    }),
  ],
};

export function asFlags(options = {}) {
  return Object.entries(options).flatMap(([name, value]) => [`--${name.replace(/[A-Z]/, '-$&').toLowerCase()}`, value]);
}
