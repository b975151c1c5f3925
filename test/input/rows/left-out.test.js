import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileWith, folderWith, hotspot, printed, summaryOf, ZONES } from '../../support/run.js';

const ALL = '-180,-90,180,90';
const countAll = (path, ...options) => ['-', 'rangequery', path, ALL, '--count', ...options];

describe('rows that are left out', () => {
  const good = (count) => '1.5,2.5,2015-01-01\n'.repeat(count);
  const header = 'lon,lat,date\n';

  test('are counted, with the first lines and reasons', () => {
    const path = fileWith(
      `${header}${good(40)},2.5,2015-01-01\nNA,null,\nx,2.5,2015-01-01\n1.5,2.5,2015-01-01,extra\n1.5\n1.5,2.`,
    );
    const output = folderWith();
    const { stderr } = hotspot([output, 'rangequery', path, ALL, '--quiet']);
    expect(stderr).toBe(
      `hotspot: warning: ${path}: left out 2 of 46 rows for a missing value
hotspot: warning: ${path}: left out 4 of 46 rows as unreadable
  ${path}:44: "x" in lon is not a number
  ${path}:45: it has 4 fields, not 3
  ${path}:46: the row ends before lat
  ${path}:47: the last line is cut off
`,
    );
    expect(summaryOf(output)).toMatchObject({ rows: 40, inputs: [{ rows: 46, missing: 2, unreadable: 4 }] });
  });

  test('a bad time costs only the task that needs it, also in a shared pass', () => {
    const path = fileWith(`${header}${good(5)}1.5,2.5,2015-02-30\n9,9,2015-01-05\n0,0,2015-01-01\n1,99,2015-01-01\n`);
    const output = folderWith();
    printed([output, 'rangequery', path, '-180,-100,180,100', '--count', 'hotspotanalysis', path]);
    expect(summaryOf(join(output, 'rangequery')).statistics.matches).toBe(9);
    expect(summaryOf(join(output, 'hotspotanalysis'))).toMatchObject({
      statistics: { points: 6 },
      inputs: [{ unreadable: 2, missing: 1 }],
    });
  });

  test.each([
    [10, 1, 0],
    [11, 99, 0],
    [11, 98, 1],
    [3, 0, 1],
  ])('%i unreadable rows beside %i good ones give status %i', (bad, fine, status) => {
    expect(hotspot(countAll(fileWith(header + good(fine) + 'x,2.5,2015-01-01\n'.repeat(bad)))).status).toBe(status);
  });

  test('--strict stops at the first', () => {
    const path = fileWith(`${header}${good(2)}1.5,,2015-01-01\nx,y,z\n`);
    expect(hotspot(countAll(path, '--strict'))).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(`${path}:4: lat has no value`),
    });
  });

  test.each(['', header])('no rows give an empty count, and no statistics: %j', (content) => {
    const path = fileWith(content);
    expect(hotspot(['-', 'hotzoneanalysis', path, ZONES])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('has no rows'),
    });
    expect(printed(['-', 'distancejoinquery', path, path, '1', '--count'])).toBe('distancejoinquery\n0\n');
    for (const task of ['hotcellanalysis', 'hotspotanalysis']) {
      expect(hotspot(['-', task, path])).toMatchObject({ status: 1, stderr: expect.stringContaining('has no rows') });
    }
  });
});
