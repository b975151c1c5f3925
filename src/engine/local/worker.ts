import { parentPort } from 'node:worker_threads';
import { compiledModules } from '../../runtime/built-files.js';
import { type Assignment, workShift } from './reduce-parts.js';

parentPort?.once('message', async ({ assignment, modules }: { assignment: Assignment; modules: object }) => {
  Object.assign(compiledModules, modules);
  const report = await workShift(assignment);
  const arrays = report.shares.flatMap((share) =>
    share instanceof Float64Array ? [share] : Object.values(share.sums),
  );
  parentPort?.postMessage(
    report,
    arrays.map((array) => array.buffer),
  );
});
