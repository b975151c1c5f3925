// npm run bench:noise -- [runs]   How often the statistics find something where there is nothing.

import * as library from '../dist/index.js';
import { alarmRate, CHANGES, RISKS } from '../test/support/comparisons.js';
import {
  FINDS_ANY,
  falseAlarmRate,
  falseOutbreakRate,
  falseTrendRates,
  latticeZones,
  NOISES,
} from '../test/support/simulations.js';

const runs = Number(process.argv[2] ?? 1000);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

console.log(`Runs of changeanalysis and riskanalysis with a finding at 0.05, of ${runs}`);
for (const name of Object.keys({ ...CHANGES, ...RISKS })) {
  console.log(`  ${name.padEnd(42)}${percent(await alarmRate(library, name, runs))}`);
}

console.log(`Runs with any cell at 95, of ${runs}; with --classic in brackets`);
for (const [name, kind] of Object.entries(NOISES)) {
  const figures = [];
  for (const task of Object.keys(FINDS_ANY)) {
    const exact = await falseAlarmRate(library, task, kind, runs);
    const classic = await falseAlarmRate(library, task, kind, runs, { classic: true });
    figures.push(`${task} ${percent(exact)} (${percent(classic)})`);
  }
  const overZones = await falseAlarmRate(library, 'hotspotanalysis', kind, runs, {
    zones: latticeZones(kind.side / 2, 2),
  });
  figures.push(`over zones ${percent(overZones)}`);
  console.log(`  ${name.padEnd(24)}${figures.join('   ')}`);
}

const cities = Math.ceil(runs / 5);
console.log(`Places with a trend, in ${cities} unchanging cities`);
for (const classic of [false, true]) {
  const { rising, falling } = await falseTrendRates(library, cities, { classic });
  console.log(
    `  ${(classic ? '--classic' : 'default').padEnd(24)}${percent(rising)} rising, ${percent(falling)} falling`,
  );
}

const outbreakRate = await falseOutbreakRate(library, runs, { cellSize: 0.01, shuffles: 99 });
console.log(`Runs with an outbreak at 0.05, of ${runs} cities that rise as a whole: ${percent(outbreakRate)}`);
