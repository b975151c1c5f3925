import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { library, runWithFlags } from '../support/built-library.js';
import { fileWith, folderWith, hotspot, ROOT, shell, text } from '../support/run.js';

const DAY = 86_400_000;
const dateAgo = (days) => new Date(Date.now() - days * DAY).toISOString().slice(0, 10);

/** Ten weeks of rows on 36 addresses, up to `lastDay` days ago. */
function feed({ lastDay = 1, outbreak = 0, perDay = 30, isOpen = () => true, extra = [] } = {}) {
  const random = seededRandom(4);
  const address = () => `${10 + Math.floor(6 * random()) / 100},${50 + Math.floor(6 * random()) / 100}`;
  const lines = ['lon,lat,date'];
  for (let ago = 70; ago >= lastDay; ago--) {
    for (let row = 0; row < perDay && isOpen(ago); row++) lines.push(`${address()},${dateAgo(ago)}`);
  }
  lines.push(
    ...Array(outbreak).fill(`10.02,50.02,${dateAgo(lastDay)}`),
    ...extra.map((ago) => `10,50,${dateAgo(ago)}`),
  );
  return `${lines.join('\n')}\n`;
}

describe("the manual's daily alarm", () => {
  const [line] = /hotspot .*--alarm.*/.exec(text(ROOT, 'docs/jobs.md'));
  const run = (content) => {
    const cwd = folderWith({ 'feed.csv': content });
    return { ...shell(line, { cwd, env: { TZ: 'UTC' } }), hasResult: existsSync(join(cwd, 'alarm/_SUCCESS')) };
  };

  test('has no character that cron treats specially', () => {
    expect(line).not.toMatch(/[%$`]/);
  });

  test('is silent on a quiet day', () => {
    expect(run(feed())).toMatchObject({ status: 0, stdout: '', stderr: '', hasResult: true });
  });

  test('names an outbreak, and exits with 4', () => {
    const stderr = expect.stringMatching(new RegExp(`^hotspot: alarm: .*${dateAgo(1)}: \\d+ cases`));
    expect(run(feed({ outbreak: 15 }))).toMatchObject({ status: 4, stderr, hasResult: true });
  });

  test.each([
    ['has stopped', feed({ lastDay: 9 })],
    ['has stopped, but for a mistyped date', feed({ lastDay: 9, extra: [1] })],
  ])('fails if the feed %s', (_, content) => {
    const stderr = expect.stringContaining(`next to no rows from ${dateAgo(8)} on`);
    expect(run(content)).toMatchObject({ status: 1, stderr, hasResult: false });
  });

  test('takes a closed weekend for no dead feed', () => {
    expect(run(feed({ isOpen: (ago) => (ago + 6) % 7 > 1 })).status).toBe(0);
  });
});

test.each([3, 10, 365])('a row dated %i days ahead neither silences nor stretches an outbreak', async (ahead) => {
  const path = fileWith(feed({ outbreak: 15, extra: [1 - ahead] }));
  const { rows, warnings } = await runWithFlags(library.outbreakAnalysis, path, ['--recent']);
  expect(rows[0]).toMatchObject({ first: `${dateAgo(1)}T00:00`, last: `${dateAgo(1)}T00:00`, p: 0.001 });
  expect(warnings).toContain(`leaves out 1 row dated ${dateAgo(1 - ahead)}`);
});

test.each([
  ['changeanalysis', '--after', dateAgo(20)],
  ['riskanalysis', '--cases', `date>=${dateAgo(20)}`],
])('%s exits with 4 only for a finding', (task, ...options) => {
  const statusOf = (content) => hotspot(['-', task, fileWith(content), '--alarm', '0.01', ...options]).status;
  const risen = Array.from({ length: 100 }, (_, row) => 1 + (row % 20));
  expect([statusOf(feed()), statusOf(feed({ extra: risen }))]).toEqual([0, 4]);
});

test.each([
  ['0.0001', 'Add --shuffles 9999'],
  ['5', 'a p above 0 and up to 1'],
])('--alarm %s is refused', (p, remedy) => {
  expect(hotspot(['-', 'outbreakanalysis', 'a.csv', '--alarm', p])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(remedy),
  });
});
