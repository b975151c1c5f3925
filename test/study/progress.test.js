import { expect, test } from 'vitest';
import { localEngine } from '../../src/engine/local.ts';
import { Sources } from '../../src/input/sources/sources.ts';
import { hotspot } from '../../src/tasks/hotspot.ts';
import { outbreak } from '../../src/tasks/outbreak.ts';
import { TaskRun } from '../../src/tasks/run.ts';
import { fileWith } from '../support/run.js';
import { csvOf, latticeZones, noise } from '../support/simulations.js';

const POINTS = fileWith(csvOf(noise(1, { perCell: 1, side: 6 })));
/** Enough for the search to pause. */
const ZONES = fileWith(JSON.stringify(latticeZones(80)), 'zones.geojson');

test.each([
  ['finding the neighbours', { zones: ZONES }, hotspot],
  ['finding the neighbours', { block: '6' }, hotspot],
  ['laying the circles', { shuffles: '1' }, outbreak],
  ['scoring the circles', { shuffles: '1' }, outbreak],
])('%s shows its progress (%#)', async (phase, given, task) => {
  const shares = [];
  const progress = (share, label) => label === phase && shares.push(share);
  const sources = new Sources();
  const engine = localEngine(sources, { threads: 1 });
  const finish = await new TaskRun(task, [POINTS], given).prepare({
    engine,
    sources,
    threads: 1,
    progress,
    onWarning() {},
  });
  await finish();
  await engine.close();
  expect(shares.length).toBeGreaterThan(0);
  expect(shares).toEqual(shares.filter((share) => share >= 0 && share <= 1).sort((a, b) => a - b));
});
