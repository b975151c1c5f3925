// The Spark engine: the same reductions as the embedded one, in built-in SQL.

import { usageError } from '../base/errors.js';
import type { Engine } from '../engine/engine.js';
import { parseAddress } from './connect/address.js';
import { ConnectServer } from './connect/launch.js';
import { Session } from './connect/session.js';
import type { Log, SparkTarget } from './connect/target.js';
import { systemInDegrees } from './inspect.js';
import { SparkPointSet } from './point-set.js';

/** Spark is not started, nor called, until the first input is opened. */
export function sparkEngine(target: SparkTarget, log: Log): Engine {
  const server = serverFor(target, log);
  let session: Session | undefined;
  return {
    name: 'spark',
    async open(request) {
      if (request.path === '-') {
        throw usageError('Spark cannot read standard input', 'Give a path that the cluster can read.');
      }
      // A conversion is refused before Spark is started.
      await systemInDegrees(request.options.crs);
      if (!session) {
        const address = await server.start();
        session = new Session(address, log);
        await session.open();
      }
      return SparkPointSet.open(session, request);
    },
    async close() {
      await session?.close();
      await server.stop();
    },
  };
}

function serverFor(target: SparkTarget, log: Log): Pick<ConnectServer, 'start' | 'stop'> {
  if (target.kind === 'launch') return new ConnectServer(target, log);
  // A remote server is running already, and goes on running.
  const address = parseAddress(target.url, log.warn);
  return { start: async () => address, stop: async () => {} };
}
