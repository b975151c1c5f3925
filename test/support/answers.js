// Writes the answers in testcase/ from the brute-force reference: node test/support/answers.js

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellCounts, hotCells, hotZones, linesOf, parseTrips } from './reference.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** A folder of testcase/ holds `<name>-example-input.txt` and `<name>-example-answer.csv`. */
export const CASES = readdirSync(join(ROOT, 'testcase'))
  .filter((name) => existsSync(join(ROOT, `testcase/${name}/${name}-example-input.txt`)))
  .map((name) => ({
    name,
    args: read(`testcase/${name}/${name}-example-input.txt`).trim().split(/\s+/),
    answerPath: join(ROOT, `testcase/${name}/${name}-example-answer.csv`),
  }));

/** Nothing for a task that the reference does not know. */
export function referenceAnswer([, task, points, zones]) {
  const trips = () => parseTrips(read(points));
  const lines = {
    hotzoneanalysis: () => hotZones(trips(), linesOf(read(zones))),
    hotcellanalysis: () =>
      hotCells(cellCounts(trips()))
        .slice(0, 50)
        .map((cell) => cell.slice(0, 3).join(',')),
  }[task]?.();
  return lines && `${lines.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { args, answerPath } of CASES) {
    const answer = referenceAnswer(args);
    if (answer) writeFileSync(answerPath, answer);
  }
}
