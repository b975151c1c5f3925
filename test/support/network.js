// Servers on loopback that stand between hotspot and Spark, and certificates for them.

import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { onTestFinished } from 'vitest';
import { folderWith, text } from './run.js';

/** A new self-signed certificate. `trust` is the environment of a run that accepts it. */
export function certificateFor(names = 'DNS:localhost,IP:127.0.0.1') {
  const cwd = folderWith();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj';
  const output = `-addext subjectAltName=${names} -keyout key.pem -out cert.pem`;
  execFileSync('openssl', `${request} /CN=${randomUUID()} ${output}`.split(' '), { cwd, stdio: 'pipe' });
  const path = join(cwd, 'cert.pem');
  return { key: text(cwd, 'key.pem'), cert: text(path), path, trust: { NODE_EXTRA_CA_CERTS: path } };
}

/** Listens until the test ends. Returns the port. */
export async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

export function forward(client, port) {
  const upstream = connect(port, '127.0.0.1');
  for (const [from, to] of [
    [client, upstream],
    [upstream, client],
  ]) {
    from.pipe(to);
    from.on('error', () => {});
    from.on('close', () => to.destroy());
  }
  return upstream;
}

/**
 * Forwards to a loopback endpoint. With a `certificate` it speaks TLS to the client.
 * With `cutAfterBytes` it cuts each connection once the server has sent that much on it.
 */
export async function startProxy(endpoint, { certificate, cutAfterBytes = Infinity } = {}) {
  const clients = [];
  const proxy = {
    cuts: 0,
    /** The connections that are open stay so, and carry nothing more. */
    freeze() {
      for (const { client, upstream } of clients) {
        client.unpipe(upstream);
        upstream.unpipe(client);
      }
    },
  };
  const onClient = (client) => {
    const upstream = forward(client, Number(endpoint.split(':')[1]));
    clients.push({ client, upstream });
    upstream.on('data', () => {
      if (upstream.bytesRead < cutAfterBytes || client.destroyed) return;
      proxy.cuts++;
      client.destroy();
    });
  };
  const server = certificate
    ? createTlsServer({ key: certificate.key, cert: certificate.cert, ALPNProtocols: ['h2'] }, onClient)
    : createServer(onClient);
  proxy.port = await listen(server);
  proxy.endpoint = `127.0.0.1:${proxy.port}`;
  return proxy;
}
