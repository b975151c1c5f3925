import { readFileSync } from 'node:fs';
import { parquetWriteFile } from 'hyparquet-writer';

const lines = readFileSync('incidents.csv', 'utf8').trim().split('\n').slice(1);
const rows = lines.map((line) => line.split(','));
parquetWriteFile({
  filename: 'points.parquet',
  columnData: [
    { name: 'date', type: 'STRING', data: rows.map(([date]) => date) },
    { name: 'geometry', type: 'STRING', data: rows.map(([, lon, lat]) => `POINT (${lon} ${lat})`) },
    { name: 'damage', type: 'DOUBLE', data: rows.map((row) => Number(row.at(-1))) },
  ],
});

const { features } = JSON.parse(readFileSync('wards.geojson', 'utf8'));
const wkt = ({ geometry }) => `POLYGON ((${geometry.coordinates[0].map((position) => position.join(' ')).join()}))`;
parquetWriteFile({
  filename: 'wards.parquet',
  columnData: [
    { name: 'name', type: 'STRING', data: features.map(({ properties }) => properties.name) },
    { name: 'geometry', type: 'STRING', data: features.map(wkt) },
  ],
});
