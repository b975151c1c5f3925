// Writes V8's code cache of the program. V8 compiles a function when it is first called, so the commonest tasks are run
// first. It is a process of its own, as the command line ends the one that it runs in.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parquetWriteFile } from 'hyparquet-writer';
import { loadProgram } from '../dist/launch.cjs';
import { trips } from '../resources/synthetic.js';

const folder = mkdtempSync(join(tmpdir(), 'hotspot-build-'));
const parquet = join(folder, 'trips.parquet');
const someTrips = [...trips({ seed: 1, count: 500 })];
parquetWriteFile({
  filename: parquet,
  columnData: [
    { name: 'lon', type: 'DOUBLE', data: someTrips.map(({ from }) => from[0]) },
    { name: 'lat', type: 'DOUBLE', data: someTrips.map(({ from }) => from[1]) },
    { name: 'time', type: 'TIMESTAMP', data: someTrips.map(({ time }) => new Date(1000 * time)) },
  ],
});

const { program, script } = loadProgram({ usesCache: false });
process.on('exit', () => {
  writeFileSync('dist/program.cache', script.createCachedData());
  rmSync(folder, { recursive: true });
});
const { main } = await program.commandLine();
await main([
  ...['--master', 'local', join(folder, 'out')],
  ...['hotzoneanalysis', 'resources/trips.csv', 'resources/zones.csv'],
  ...['hotcellanalysis', 'resources/trips.csv'],
  ...['hotspotanalysis', parquet],
]);
