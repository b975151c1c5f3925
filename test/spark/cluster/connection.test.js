import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Channel } from '../../../src/spark/connect/channel.ts';
import { plainSql } from '../../../src/spark/connect/protocol.ts';
import { SETTINGS, Session } from '../../../src/spark/connect/session.ts';
import { numberedView } from '../../../src/spark/formats/parquet-rows.ts';
import { doubles } from '../../input/formats/parquet/support.js';
import { parquetFile } from '../../input/formats/parquet/writer.js';
import { certificateFor, startProxy } from '../../support/network.js';
import { fileWith, folderWith, printed, start, TRIPS, text, ZONES } from '../../support/run.js';
import { run, serverForFile } from './support.js';

/** Joined with itself, it gives 640,000 pairs, each different, in some 20 MB. */
const CROWD = fileWith(Array.from({ length: 800 }, (_, n) => `1.${n}1,2\n`).join(''));

// This server gives up a result after seconds, where another would wait for minutes.
const moreSettings = [
  'spark.connect.execute.reattachable.senderMaxStreamDuration=2s',
  'spark.connect.execute.manager.detachedTimeout=6s',
  'spark.connect.execute.manager.maintenanceInterval=1s',
];
const { server, expectSame } = serverForFile('hotspot-test-connection', { moreSettings });

const sortedLines = (csv) => csv.split('\n').sort().join('\n');

/** Returns the run's standard error. */
async function expectSameThrough({ port }, task, env) {
  const output = folderWith();
  const remote = `sc://localhost:${port}/;token=${server.token}`;
  const { status, stderr } = await run(['--remote', remote, output, ...task], { env });
  expect(status, stderr).toBe(0);
  const expected = folderWith();
  printed([expected, ...task]);
  const [ours, theirs] = [output, expected].map((folder) => sortedLines(text(folder, 'part-00000.csv')));
  expect(ours.length).toBe(theirs.length);
  // A difference between such long texts would take minutes to show.
  expect(ours === theirs).toBe(true);
  return stderr;
}

test('a token alone turns TLS on', async () => {
  const certificate = certificateFor();
  const proxy = await startProxy(server.endpoint, { certificate });
  const stderr = await expectSameThrough(proxy, ['hotzoneanalysis', TRIPS, ZONES], certificate.trust);
  expect(stderr).not.toMatch(/warning/i);
});

test('a result that is cut again and again loses no row and doubles none', async () => {
  const proxy = await startProxy(server.endpoint, { cutAfterBytes: 5_000_000 });
  const stderr = await expectSameThrough(proxy, ['distancejoinquery', CROWD, CROWD, '1']);
  expect(proxy.cuts).toBeGreaterThanOrEqual(3);
  expect(stderr).toMatch(/warning: lost the connection to Spark .* connecting again/);
});

test('a reader may pause for longer than Spark keeps a result', async () => {
  const running = start([...server.remote, '-', 'distancejoinquery', CROWD, CROWD, '1']);
  await once(running.child.stdout, 'readable');
  await sleep(15_000);
  const stdout = await textOf(running.child.stdout);
  const { status, stderr } = await running.ended;
  expect(status, stderr).toBe(0);
  expect(new Set(stdout.trimEnd().split('\n')).size).toBe(640_000);
});

test("a shared session's settings do not leak in, and are there again afterwards", async () => {
  const address = { ...server.address, sessionId: randomUUID() };
  const owner = new Channel(address);
  const pairs = [
    { key: 'spark.sql.session.timeZone', value: 'Asia/Tokyo' },
    { key: 'spark.sql.execution.arrow.compression.codec', value: 'zstd' },
  ];
  await owner.config({ set: { pairs } });
  const settings = () => owner.config({ getOption: { keys: Object.keys(SETTINGS) } });
  const before = await settings();

  const session = new Session(address);
  await session.open();
  const view = await session.view(plainSql('SELECT current_timezone() AS zone'));
  expect(await session.rows(plainSql(`SELECT * FROM ${view}`))).toEqual([{ zone: 'UTC' }]);
  const parquet = fileWith(parquetFile([doubles('lon', [1])]), 'a.parquet');
  await numberedView(session, [parquet], { types: ['double'], statedNames: ['lon'] });
  await session.close();
  expect(await settings()).toEqual(before);
  owner.close();

  const next = new Session(address);
  await next.open();
  expect(await next.rows(plainSql('SHOW VIEWS'))).toEqual([]);
  await next.close();
});

test("another session's cache of a file is not taken for the file", async () => {
  const points = fileWith('1,1\n2,2\n');
  const other = new Session(server.address);
  await other.open();
  const view = await other.cachedView({ read: { dataSource: { format: 'text', paths: [`file:${points}`] } } });
  expect(await other.rows(plainSql(`SELECT * FROM ${view}`))).toHaveLength(2);

  appendFileSync(points, '3,3\n');
  await expectSame('rangequery', points, '0,0,9,9').finally(() => other.close());
});
