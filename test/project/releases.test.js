import { describe, expect, test } from 'vitest';
import { casesOf, commandOf, recordingOf, runCase } from '../support/record.js';
import { needing, SLOW } from '../support/run.js';

/** What 1.0 got wrong, and what follows from it: columns of results, and keys of summaries. */
const CORRECTED = [
  'p',
  'confidence',
  'pattern',
  'trend_z',
  'trend_p',
  'hot_steps',
  'cold_steps',
  'thresholds',
  'patterns',
];

function expectSame(files, recorded, stderr, comparable = (text) => text) {
  expect(Object.keys(files).sort(), stderr).toEqual(Object.keys(recorded).sort());
  for (const path of Object.keys(recorded)) {
    const actual = comparable(files[path]);
    const expected = comparable(recorded[path]);
    if (!path.endsWith('_summary.json')) {
      expect(actual, path).toBe(expected);
      continue;
    }
    const { version, warnings, ...kept } = JSON.parse(expected);
    expect(JSON.parse(actual)).toMatchObject({ ...kept, version: expect.any(String), warnings: expect.any(Array) });
  }
}

function withoutCorrections(text) {
  if (text.startsWith('{'))
    return JSON.stringify(JSON.parse(text), (key, value) => (CORRECTED.includes(key) ? undefined : value));
  if (!text.startsWith('x,y,')) return text.replace(new RegExp(`"(${CORRECTED.join('|')})":[^,}]+`, 'g'), '');
  const rows = text.split('\n').map((line) => line.split(','));
  return rows.map((fields) => fields.filter((_, column) => !CORRECTED.includes(rows[0][column]))).join('\n');
}

describe.each(casesOf('release-1.1'))('%s', SLOW, (name) => {
  const needsGdal = commandOf(name).includes('ogr2ogr');
  test(`gives what release 1.1 gave${needsGdal ? ' (needs GDAL)' : ''}`, needsGdal ? needing('ogr2ogr') : {}, () => {
    const { files, stderr } = runCase(name);
    expectSame(files, recordingOf(name), stderr);
  });
});

describe.each(casesOf('release-1.0'))('%s', SLOW, (name) => {
  const recorded = recordingOf(name);

  test('gives what release 1.0 gave, with --classic where a task has it', () => {
    const { files, stderr } = runCase(name, { classic: true });
    expectSame(files, recorded, stderr);
  });

  const scoresCells = Object.values(recorded).some((text) => /confidence|trend_z/.test(text));
  test.runIf(scoresCells)('differs without --classic only in what was corrected', () => {
    const { files, stderr } = runCase(name);
    expectSame(files, recorded, stderr, withoutCorrections);
  });
});
