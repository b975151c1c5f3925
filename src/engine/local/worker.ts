import { parentPort } from 'node:worker_threads';
import { type Assignment, workShift } from './shift.js';

parentPort?.once('message', async (assignment: Assignment) => {
  const report = await workShift(assignment);
  const arrays = report.shares.flatMap((share) =>
    share instanceof Float64Array ? [share] : Object.values(share.sums),
  );
  parentPort?.postMessage(
    report,
    arrays.map((array) => array.buffer),
  );
});
