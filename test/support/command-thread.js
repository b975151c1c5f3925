// Runs command lines of the built program, one after another, for a test that waits. They share its compiled code, and so
// take a fraction of the time that a new process does.

import { createRequire } from 'node:module';
import { workerData } from 'node:worker_threads';

const { port, finished } = workerData;

async function loadCommandLine() {
  const { loadProgram } = createRequire(import.meta.url)('../../dist/launch.cjs');
  return loadProgram().program.commandLine();
}

let loading;

port.on('message', async (args) => {
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    process[stream].write = (text, done) => {
      printed[stream] += text;
      done?.();
    };
  }
  try {
    loading ??= loadCommandLine();
    const status = await (await loading).statusOf(args, new Promise(() => {}));
    port.postMessage({ status, ...printed });
  } catch (error) {
    port.postMessage({ status: null, stdout: '', stderr: error.stack });
  }
  Atomics.store(finished, 0, 1);
  Atomics.notify(finished, 0);
});
