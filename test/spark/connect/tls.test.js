// @module-tag slow

import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { beforeAll, describe, expect, test } from 'vitest';
import { certificateFor, forward, listen, startProxy } from '../../support/network.js';
import { start } from '../../support/run.js';
import { startMock } from './mock-spark.js';

let certificate;
let another;

// Not on loading, so that a run which skips these tests needs no OpenSSL.
beforeAll(() => {
  certificate = certificateFor();
  another = certificateFor('DNS:unnamed.invalid');
});

async function run(url, env = {}) {
  const { stderr } = await start(['--remote', url, '-', 'hotcellanalysis', '/trips.csv'], { env }).ended;
  expect(stderr).not.toMatch(/s3cret|^\s+at /m);
  return stderr;
}

/** The mock's own error, and nothing else. */
const REACHED = 'hotspot: Spark failed: the mock was reached\n';

describe('a server behind TLS', () => {
  test.each([
    ['localhost', ';token=s3cret', () => ({ ...certificate.trust, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: '' })],
    ['127.0.0.1', ';token=s3cret', () => ({ ...certificate.trust, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: another.path })],
    ['localhost', '', () => ({ ...certificate.trust, SPARK_CONNECT_AUTHENTICATE_TOKEN: 's3cret' })],
    ['localhost', ';use_ssl=true;token=s3cret', () => ({ GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: certificate.path })],
  ])('is reached as %s/%s', async (host, parameters, env) => {
    const mock = await startMock();
    const { port } = await startProxy(mock.endpoint, { certificate });
    expect(await run(`sc://${host}:${port}/${parameters}`, env())).toBe(REACHED);
    expect(mock.calls[0].headers.authorization).toBe('Bearer s3cret');
  });

  test.each([
    ['that nobody vouches for', 'localhost', () => [certificate, {}]],
    ['for another name', 'localhost', () => [another, another.trust]],
    ['for another address', '127.0.0.1', () => [another, another.trust]],
  ])('is refused with a certificate %s, although it would speak without TLS too', async (_, host, setUp) => {
    const [shown, env] = setUp();
    const mock = await startMock();
    const secure = await startProxy(mock.endpoint, { certificate: shown });
    const TLS_HANDSHAKE = 0x16;
    const either = createServer((client) =>
      client.once('data', (greeting) => {
        client.pause().unshift(greeting);
        forward(client, greeting[0] === TLS_HANDSHAKE ? secure.port : mock.port);
      }),
    );
    const url = `sc://${host}:${await listen(either)}/;token=s3cret`;
    expect(await run(url, env)).toMatch(/cannot reach .*certificate.*NODE_EXTRA_CA_CERTS/s);
    expect(mock.calls).toEqual([]);
    expect(await run(`${url};use_ssl=false`, env)).toBe(REACHED);
  });

  test('is not given up for one handshake that breaks', async () => {
    const secure = await startProxy((await startMock()).endpoint, { certificate });
    let count = 0;
    const port = await listen(createServer((client) => (count++ ? forward(client, secure.port) : client.destroy())));
    expect(await run(`sc://localhost:${port}/;token=s3cret`, certificate.trust)).toBe(REACHED);
  });

  test('needs use_ssl=true where there is no token', async () => {
    const { endpoint } = await startProxy((await startMock()).endpoint, { certificate });
    expect(await run(`sc://${endpoint}`, certificate.trust)).toMatch(/cannot reach .*;use_ssl=true/s);
  });

  test('a file of trusted certificates that is missing is named', async () => {
    const { endpoint } = await startMock();
    const stderr = await run(`sc://${endpoint}/;use_ssl=true`, { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: '/no/such.pem' });
    expect(stderr).toMatch(/cannot read the trusted certificates.*GRPC_DEFAULT_SSL_ROOTS_FILE_PATH/s);
  });
});

describe('a server without TLS', () => {
  test('is reached in silence on loopback', async () => {
    const mock = await startMock();
    expect(await run(`sc://${mock.endpoint}/;token=s3cret`)).toBe(REACHED);
    expect(mock.calls[0].headers.authorization).toBe('Bearer s3cret');
  });

  test('is reached if it hangs up on every handshake', async () => {
    const mock = await startMock();
    const curt = createServer((client) =>
      client.once('data', (greeting) => {
        if (!greeting.includes('HTTP/2')) return client.destroy();
        client.pause().unshift(greeting);
        forward(client, mock.port);
      }),
    );
    expect(await run(`sc://127.0.0.1:${await listen(curt)}/;token=s3cret`)).toBe(REACHED);
  });

  test('is never reached with use_ssl=true', async () => {
    const mock = await startMock();
    expect(await run(`sc://${mock.endpoint}/;token=s3cret;use_ssl=true`)).toMatch(/it speaks no TLS/);
    expect(mock.calls).toEqual([]);
  });

  test('is reached elsewhere with a warning, unless use_ssl=false', async () => {
    // An HTTP proxy that leads every name to the mock, so that nothing leaves loopback.
    const mock = await startMock();
    const tunnel = createHttpServer().on('connect', (_, client) => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.once('data', (greeting) => {
        client.pause().unshift(greeting);
        forward(client, mock.port);
      });
    });
    const env = { grpc_proxy: `http://127.0.0.1:${await listen(tunnel)}`, no_grpc_proxy: '', no_proxy: '' };
    const url = 'sc://127.spark.invalid/;token=s3cret';
    expect(await run(url, env)).toMatch(/^hotspot: warning: .* speaks no TLS, so the token.*the mock was reached/s);
    expect(await run(`${url};use_ssl=false`, env)).toBe(REACHED);
  });
});
