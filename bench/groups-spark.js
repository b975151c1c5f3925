// Spark, beside one plain query on the same Spark. It needs SPARK_HOME and takes minutes, so it runs only when named.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hotCells, linesOf } from '../test/support/reference.js';
import { hotspot } from './contenders.js';
import { dataFile } from './data.js';

const CLUSTER = ['--master', 'local-cluster[2,1,4096]', '--conf', 'spark.executor.memory=4g'];
const PLAIN_QUERY = fileURLToPath(new URL('peers/spark_peer.py', import.meta.url));

export async function spark() {
  assert.ok(process.env.SPARK_HOME, 'the spark group needs SPARK_HOME');
  const points = await dataFile('month.csv');
  const cells = hotspot('-', 'hotcellanalysis', points, '--scores', '--top', 'all');
  const zones = hotspot('-', 'hotzoneanalysis', points, await dataFile('zones.csv'));
  return {
    title: 'Spark on this one machine, start-up included',
    commands: {
      cells,
      zones,
      'cells: Spark': [...cells, ...CLUSTER],
      'zones: Spark': [...zones, ...CLUSTER],
      'plain: one query': [join(process.env.SPARK_HOME, 'bin/spark-submit'), ...CLUSTER, PLAIN_QUERY, points],
    },
    answers: { cells: [cells, assert.equal], zones: [zones, assert.equal], plain: [cells, sameCells] },
    claims: [
      { ratio: ['cells: Spark', 'plain: one query'], most: 1.5 },
      { ratio: ['zones: Spark', 'plain: one query'], most: 2 },
      { peersOf: 'cells' },
    ],
  };
}

/** The plain query's counts, scored by the brute-force reference, have to give hotspot's every cell and score. */
function sameCells(ours, theirs) {
  const numbers = (text) => linesOf(text).map((line) => line.split(',').map(Number));
  assert.deepEqual(numbers(ours), hotCells(numbers(theirs)));
}
