// Writes the inputs of these cases into the current folder: incidents.csv, by-ward.csv and wards.geojson.

import { writeFileSync } from 'node:fs';
import { districts, seededRandom, timeText, trips } from '../../resources/synthetic.js';

const KINDS = ['theft', 'theft', 'assault', 'arson, other'];

const random = seededRandom(5);
const rows = [...trips({ seed: 4, count: 3000 })].filter(({ from }) => from[0] !== 0);

const incidents = rows.map(({ time, from, fare }) => {
  const kind = KINDS[Math.floor(random() * KINDS.length)];
  return `${timeText(time)},${from},"${kind}",${fare}\n`;
});
writeFileSync('incidents.csv', `date,longitude,latitude,kind,damage\n${incidents.join('')}`);

const byWard = rows.map(({ time }) => `${timeText(time)},${1 + Math.floor(37 * random() ** 3)}\n`);
writeFileSync('by-ward.csv', `date,ward_id\n${byWard.join('')}`);

const wards = JSON.parse(districts({ columns: 6, rows: 6, detail: 3 }));
for (const [index, { properties }] of wards.features.entries()) {
  properties.ward_id = index + 1;
  properties.population = 1000 + Math.floor(9000 * random());
  properties.cases = Math.floor((index < 12 ? 90 : 20) * random());
}
writeFileSync('wards.geojson', JSON.stringify(wards));
