import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const hotspot = await import('hotspot');
const required = createRequire(import.meta.url)('hotspot');

const wards = JSON.parse(readFileSync('wards.geojson', 'utf8'));
const rows = Array.from({ length: 50 }, (_, index) => ({ lon: -74 + index / 200, lat: 40.7, kind: index % 2 }));

const calls = [
  ['hotAreaAnalysis', 'incidents.csv'],
  ['outbreakAnalysis', 'incidents.csv', { cellSize: '2km', shuffles: 99, top: 2 }],
  ['hotSpotAnalysis', 'by-ward.csv', { zones: wards, block: 4, per: 'population', timeStep: 'none', top: 2 }],
  ['emergingAnalysis', ['incidents.csv'], { auto: true, where: ['kind=theft'], from: new Date('2009-01-05') }],
  ['hotZoneAnalysis', rows, wards, { where: 'kind=1' }],
  ['hotCellAnalysis', 'incidents.csv', { hours: '22-6', top: 2 }],
  ['rangeQuery', rows, [-74, 40, -73.99, 41]],
  ['rangeJoinQuery', rows, [[-74, 40, -73.99, 41]], { count: true }],
  ['distanceQuery', rows, [-74, 40.7], '1km', { count: true }],
  ['distanceJoinQuery', rows, rows, '500m', { count: true }],
  ['stContains', [0, 0, 1, 1], [1, 1]],
  ['stWithin', [0, 0], [0, 1], '100km'],
  ['hotAreaAnalysis', 'incidents.csv', { signal: AbortSignal.abort() }],
  ['outbreakAnalysis', 'incidents.csv', { per: 'area' }],
];
for (const [name, ...args] of calls) {
  try {
    const result = await hotspot[name](...args);
    console.log(name, typeof required[name], JSON.stringify(Array.isArray(result) ? result.slice(0, 2) : result));
  } catch (error) {
    console.log(name, error instanceof required.HotspotError, error.name, error.kind);
  }
}
