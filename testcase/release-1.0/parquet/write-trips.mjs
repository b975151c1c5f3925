import { parquetWriteFile } from 'hyparquet-writer';
import { trips } from './resources/synthetic.js';

const rows = [...trips({ seed: 3, count: 3000 })];
parquetWriteFile({
  filename: 'trips.parquet',
  rowGroupSize: 700,
  columnData: [
    { name: 'pickup_datetime', type: 'TIMESTAMP', data: rows.map(({ time }) => new Date(time * 1000)) },
    { name: 'pickup_longitude', type: 'DOUBLE', data: rows.map(({ from }, row) => (row % 97 ? from[0] : null)) },
    { name: 'pickup_latitude', type: 'DOUBLE', data: rows.map(({ from }) => from[1]) },
    { name: 'fare', type: 'DOUBLE', data: rows.map(({ fare }) => fare) },
  ],
});
