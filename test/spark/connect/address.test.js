import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { HotspotError } from '../../../src/base/errors.ts';
import { parseAddress } from '../../../src/spark/connect/address.ts';
import { metadataFor } from '../../../src/spark/connect/channel.ts';
import { connectTo, resultOf, serving, startMock } from './mock-spark.js';

const SESSION_ID = '550e8400-e29b-41d4-a716-446655440000';
const parse = (parameters) => parseAddress(`sc://host/${parameters}`, () => {});
afterEach(() => vi.unstubAllEnvs());

test("Spark's parameters take effect, and only the others become headers", async () => {
  const mock = await startMock(serving(resultOf(1)));
  const known = `;user_id=ann;user_agent=my%20app;session_id=${SESSION_ID};grpc_keepalive_enabled=false`;
  await (await connectTo(mock, `${known};X-Cluster=a%3Bb;x-bin=a%00%ff`)).numbers();
  const [{ headers, ...request }] = mock.callsOf('ExecutePlan');
  expect(request).toMatchObject({
    sessionId: SESSION_ID,
    userContext: { userId: 'ann' },
    clientType: expect.stringMatching(/^my app hotspot\/\d/),
  });
  expect(headers).toEqual({ 'x-cluster': 'a;b', 'x-bin': Buffer.from([97, 0, 255]), 'user-agent': expect.any(String) });
});

test("the user is that of Spark's own client", () => {
  vi.stubEnv('USER', 'second');
  vi.stubEnv('SPARK_USER', undefined);
  expect(parse('').userId).toBe('second');
  vi.stubEnv('SPARK_USER', 'first');
  expect([parse('').userId, parse(';user_id=given').userId]).toEqual(['first', 'given']);
});

test('grpc_max_message_size limits a message', async () => {
  const mock = await startMock(serving(resultOf(1, 1000)));
  const { numbers } = await connectTo(mock, ';grpc_max_message_size=5000');
  await expect(numbers()).rejects.toThrow(/larger than max.*Raise grpc_max_message_size/s);
});

test.each(['session_id=1', 'grpc_keepalive_time_ms=soon', 'grpc_max_message_size=0', 'grpc_keepalive_enabled=2'])(
  '%s is ignored with a warning',
  (parameter) => {
    const warn = vi.fn();
    expect(parseAddress(`sc://host/;${parameter}`, warn)).toEqual(parse(''));
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`${parameter.split('=')[0]} in --remote is ignored`)]]);
  },
);

test.each([
  ['path/;token=a', /does not start with/],
  [';use_ssl=yes', /true or false/],
  [';token', /name=value/],
  [';token=%0a', /not plain ASCII/],
  [';Connection=close', /cannot be sent as a header/],
])('%s is refused', (parameters, message) => expect(() => parse(parameters)).toThrow(message));

test('a token from the environment is checked too', () => {
  vi.stubEnv('SPARK_CONNECT_AUTHENTICATE_TOKEN', 's3cret\n');
  expect(() => parse('')).toThrow(/^SPARK_CONNECT_AUTHENTICATE_TOKEN is not plain ASCII/);
});

test('any parameters are refused, or make headers that gRPC takes', () => {
  const name = fc.oneof(fc.constantFrom('token', 'x-bin', 'A-BIN', '__proto__', 'session_id'), fc.string());
  const value = fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^(%[0-9a-f]{2}|a)*$/));
  let readCount = 0;
  const property = fc.property(fc.array(fc.tuple(name, value), { maxLength: 3 }), (pairs) => {
    try {
      metadataFor(parse(pairs.map((pair) => `;${pair.join('=')}`).join('')));
      readCount++;
    } catch (error) {
      expect(error).toBeInstanceOf(HotspotError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(readCount).toBeGreaterThan(500);
});
