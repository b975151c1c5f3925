import { describe, expect, test } from 'vitest';
import { heavyTasks } from '../support/heavy.js';
import { fileWith, folderWith, hotspot, printed, SLOW, start, until } from '../support/run.js';

/** Has both streams pass for a terminal of this width. */
function terminalOf(columns) {
  const code = `for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: ${columns} });`;
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(fileWith(code, 'terminal.cjs'))}` } };
}

/** What a run writes to standard error until it shows `words`, and is interrupted. */
async function shownUntil(words, task, columns) {
  const run = start([folderWith(), ...task], terminalOf(columns));
  try {
    await until(() => run.stderr.includes(words) || run.child.exitCode !== null, `"${words}" is shown`);
  } finally {
    run.child.kill('SIGINT');
  }
  return (await run.ended).stderr;
}

test("a label's escape codes reach a pipe, but not a terminal", () => {
  const ring = [0, 0, 9, 0, 9, 9, 0, 0].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1]]]));
  const name = 'a\x1b[2Jb\x9b2Jc\x07';
  const feature = { type: 'Feature', properties: { name }, geometry: { type: 'Polygon', coordinates: [ring] } };
  const task = ['-', 'hotzoneanalysis', fileWith('5,1\n'), fileWith(JSON.stringify(feature), 'zones.geojson')];
  expect(hotspot(task, terminalOf(80)).stdout).toBe('a [2Jb 2Jc ,1\n');
  expect(printed(task)).toBe(`${name},1\n`);
});

describe('the progress bar', () => {
  test.each([12, 30])('fits %i columns, and is cleared from its start downwards', async (columns) => {
    const shown = await shownUntil('%', heavyTasks['counting in a scribbled polygon'](), columns);
    const [, ...bars] = shown.split('\r\x1b[J');
    expect(bars.pop()).toBe('hotspot: interrupted\n');
    expect(bars.length).toBeGreaterThan(0);
    for (const bar of bars) expect(bar).toMatch(new RegExp(`^.{1,${columns - 1}}\\r$`));
  });

  test('shows while a large cube is worked through', async () => {
    const points = fileWith('lon,lat,time\n1.5,2.5,2024-01-01\n3.5,4.5,2024-01-10\n');
    const task = ['emerginganalysis', points, '--cell-size', '0.02', '--bounds', '-180,-90,180,90'];
    expect(await shownUntil('%  ', task, 80)).toMatch(/\d+% {2}(scoring the cells|naming the patterns)/);
  });

  test.each(Object.keys(heavyTasks))('shows while %s', SLOW, async (name) => {
    expect(await shownUntil('MB read', heavyTasks[name](), 80)).toMatch(/░ \d+% {2}\d+ MB read/);
  });
});
