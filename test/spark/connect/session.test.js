import { Metadata, status } from '@grpc/grpc-js';
import protobuf from 'protobufjs';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { plainSql } from '../../../src/spark/connect/protocol.ts';
import { startProxy } from '../../support/network.js';
import { SLOW, until } from '../../support/run.js';
import { connectTo, failing, inTurn, numbersBelow, resultOf, serving, startMock } from './mock-spark.js';

/** The waits between tries are recorded, and cut short. */
const waits = vi.hoisted(() => []);
vi.mock('node:timers/promises', async (original) => {
  const { setTimeout: sleep } = await original();
  return {
    setTimeout(ms, value, options) {
      if (options || ms <= 10) return sleep(ms, value, options);
      waits.push(ms);
      return sleep(1);
    },
  };
});
beforeEach(() => {
  waits.length = 0;
});

const NO_REATTACHING = { 'spark.connect.execute.reattachable.enabled': 'FALSE' };
const unavailable = failing('no healthy upstream', status.UNAVAILABLE);
const notFound = failing('[INVALID_HANDLE.OPERATION_NOT_FOUND] The handle is invalid.');

describe('a result arrives whole, and once', () => {
  test('over streams that the server ends early, and is then released', async () => {
    const mock = await startMock(serving(resultOf(5), 2));
    const { numbers, warnings } = await connectTo(mock);
    expect(await numbers()).toEqual(numbersBelow(5));
    expect(mock.streams()).toEqual(['ExecutePlan', 'ReattachExecute', 'ReattachExecute']);
    expect(warnings).toEqual([]);

    const [{ operationId, ...request }] = mock.callsOf('ExecutePlan');
    expect(request.requestOptions).toEqual([{ reattachOptions: { reattachable: true } }]);
    expect(request.clientObservedServerSideSessionId).toBe('first');
    await until(() => mock.calls.some((call) => call.releaseAll && call.operationId === operationId), 'it is released');
  });

  test('over more cut connections than there are tries for one', SLOW, async () => {
    const mock = await startMock(serving(resultOf(500, 1000)));
    const proxy = await startProxy(mock.endpoint, { cutAfterBytes: 150_000 });
    const { numbers, warnings } = await connectTo(proxy);
    expect((await numbers()).join()).toBe(numbersBelow(500_000).join());
    expect(proxy.cuts).toBeGreaterThan(20);
    expect(mock.callsOf('ExecutePlan')).toHaveLength(1);
    expect(warnings[0]).toMatch(/lost the connection .* connecting again/);
  });

  test(
    'when the connection dies in silence',
    SLOW,
    async () => {
      const result = resultOf(3);
      const mock = await startMock(inTurn(() => proxy.freeze(), serving(result)));
      const proxy = await startProxy(mock.endpoint);
      const { numbers } = await connectTo(proxy, ';grpc_keepalive_time_ms=200;grpc_keepalive_timeout_ms=2000');
      expect(await numbers()).toEqual([0, 1, 2]);
    },
    60_000,
  );

  test('when the plan never reached Spark', async () => {
    const mock = await startMock(inTurn(unavailable, notFound, serving(resultOf(2))));
    expect(await (await connectTo(mock)).numbers()).toEqual([0, 1]);
    expect(mock.streams()).toEqual(['ExecutePlan', 'ReattachExecute', 'ExecutePlan']);
  });

  test('from a server that does not reattach, and so never says that a result is complete', async () => {
    const mock = await startMock(serving(resultOf(3).slice(0, -1)), NO_REATTACHING);
    expect(await (await connectTo(mock)).numbers()).toEqual([0, 1, 2]);
    expect(mock.streams()).toEqual(['ExecutePlan']);
  });

  test('when the server asks for a pause', async () => {
    const field = (id, bytes) =>
      protobuf.Writer.create()
        .uint32(id * 8 + 2)
        .bytes(bytes)
        .finish();
    const sevenSeconds = field(1, Buffer.from([8, 7]));
    const detail = [field(1, Buffer.from('type.googleapis.com/google.rpc.RetryInfo')), field(2, sevenSeconds)];
    const metadata = new Metadata();
    metadata.set('grpc-status-details-bin', Buffer.from(field(3, Buffer.concat(detail))));
    const mock = await startMock(inTurn(failing('busy', status.RESOURCE_EXHAUSTED, metadata), serving(resultOf(1))));
    expect(await (await connectTo(mock)).numbers()).toEqual([0]);
    expect(waits).toEqual([7000]);
  });
});

describe('a run fails', () => {
  test('rather than start again once rows have been taken', async () => {
    const mock = await startMock(inTurn(serving(resultOf(3), 1), notFound));
    await expect((await connectTo(mock)).numbers()).rejects.toThrow(/no longer knows this run/);
    expect(mock.streams()).toEqual(['ExecutePlan', 'ReattachExecute']);
  });

  test.each([
    [[0, 2, 3], /row 3 of a result where row 2 was due/],
    [[0, 0, 1, 2, 3], /row 1 of a result where row 2 was due/],
  ])('on batches %j', async (order, message) => {
    const mock = await startMock(serving(order.map((index) => resultOf(3)[index])));
    await expect((await connectTo(mock)).numbers()).rejects.toThrow(message);
  });

  test('at the first lost connection, if the server does not reattach', async () => {
    const mock = await startMock(unavailable, NO_REATTACHING);
    await expect((await connectTo(mock)).numbers()).rejects.toThrow(/lost the connection/);
    expect(mock.streams()).toEqual(['ExecutePlan']);
  });

  test('after fifteen more tries at a server that is gone', async () => {
    const mock = await startMock(() => mock.stop());
    await expect((await connectTo(mock)).numbers()).rejects.toThrow(/lost the connection .*ECONNREFUSED/);
    expect(waits).toEqual([50, 200, 800, 3200, ...Array(11).fill(10_000)]);
  });

  test('at once when the server that it launched has ended', async () => {
    const mock = await startMock(unavailable);
    const { numbers } = await connectTo(mock, '', { launched: { hasEnded: () => true } });
    await expect(numbers()).rejects.toThrow(/lost the connection.*--driver-memory/s);
    expect(mock.streams()).toEqual(['ExecutePlan']);
  });

  const lost = 'Job aborted due to stage failure: Lost task 0.3 in stage 9.0: ExecutorLostFailure Reason:';
  const launched = { hasEnded: () => false };
  test.each([
    [`${lost} Command exited with code 52\nDriver stacktrace:`, { launched }, /executors ran out.*--executor-memory/s],
    [`${lost} Command exited with code 52`, {}, /executors ran out of memory.*spark\.executor\.memory.*--count/s],
    [`${lost}\nThe API gave the following container statuses: OOMKilled`, {}, /executors ran out of memory/],
    [`${lost} Command exited with code 1`, {}, /^Spark failed: .*code 1$/],
    ['Java heap space', { launched }, /Spark ran out of memory.*--driver-memory/s],
    ['Total size is bigger than spark.driver.maxResultSize (1024.0 MiB)', {}, /larger than Spark allows/],
    ['[INVALID_HANDLE.SESSION_CHANGED] The handle is invalid.', {}, /no longer knows this run.*restarted/s],
  ])('with no second try on %j', async (details, extra, message) => {
    const mock = await startMock(failing(details));
    await expect((await connectTo(mock, '', extra)).numbers()).rejects.toThrow(message);
    expect(mock.streams()).toEqual(['ExecutePlan']);
  });
});

describe('progress', () => {
  const progress = (numInflightTasks, ...stages) => ({
    responseId: 'p',
    executionProgress: { stages, numInflightTasks },
  });

  test('counts the tasks of every stage', async () => {
    const report = progress(2, { numTasks: 2, done: true }, { numTasks: 6, numCompletedTasks: 4 });
    const { numbers, bars } = await connectTo(await startMock(serving([report, ...resultOf(1)])));
    await numbers();
    expect(bars).toEqual([[0.75, '6 of 8 Spark tasks']]);
  });

  test('a job of which no task starts gets a warning, and a slow one does not', async () => {
    const follow = async (inflight) => {
      const run = await connectTo(await startMock((call) => call.write(progress(inflight, { numTasks: 2 }))));
      run.numbers().catch(() => {});
      await until(() => run.bars.length > 0, 'the job has begun');
      return run.warnings;
    };
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => vi.useRealTimers());
    const [slow, starved] = [await follow(1), await follow(0)];
    vi.advanceTimersByTime(15_000);
    expect([slow, starved]).toEqual([[], [expect.stringMatching(/has started none of its tasks/)]]);
  });
});

describe('at the end', () => {
  test('a session of its own is released', async () => {
    const mock = await startMock();
    await (await connectTo(mock)).session.close();
    expect(mock.calls.slice(-2).map(({ method }) => method)).toEqual(['Interrupt', 'ReleaseSession']);
  });

  test('a shared session is left as it was found', async () => {
    const settings = { 'spark.sql.session.timeZone': 'Asia/Tokyo' };
    const mock = await startMock(serving(resultOf(0)), settings);
    const { session } = await connectTo(mock, ';session_id=550e8400-e29b-41d4-a716-446655440000');
    const view = await session.view(plainSql('SELECT 1'));
    expect(settings['spark.sql.session.timeZone']).toBe('UTC');
    await session.close();

    const [creation, removal] = mock.callsOf('ExecutePlan');
    expect(settings).toEqual({ 'spark.sql.session.timeZone': 'Asia/Tokyo' });
    expect(removal.plan.root.sql.query).toBe(`DROP VIEW IF EXISTS ${view}`);
    expect(mock.callsOf('Interrupt')).toMatchObject([{ operationTag: creation.tags[0] }]);
    expect(mock.callsOf('ReleaseSession')).toEqual([]);
  });
});
