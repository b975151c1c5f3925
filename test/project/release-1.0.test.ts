import { expect, test } from 'vitest';
import { RECORDED_CASES, recordingOf, runCase } from '../support/record.js';

function expectSummaryKept(actual, recorded) {
  const { version, warnings, ...kept } = JSON.parse(recorded);
  expect(JSON.parse(actual)).toMatchObject({ ...kept, version: expect.any(String), warnings: expect.any(Array) });
}

test.each(RECORDED_CASES)('%s gives what release 1.0 gave', (name) => {
  const recorded = recordingOf(name);
  const { files, stderr } = runCase(name);
  expect(Object.keys(files).sort(), stderr).toEqual(Object.keys(recorded).sort());
  for (const path of Object.keys(recorded)) {
    if (path.endsWith('_summary.json')) expectSummaryKept(files[path], recorded[path]);
    else expect(files[path], path).toBe(recorded[path]);
  }
});
