// Times whole processes.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

// Extra certificates add tens of milliseconds to every start of Node, which would flatter the start-up ratio.
const { NODE_EXTRA_CA_CERTS, ...ENVIRONMENT } = process.env;

async function runOnce([command, ...args], watchMemory) {
  const started = performance.now();
  const child = spawn(command, args, { env: ENVIRONMENT, stdio: ['ignore', 'pipe', 'pipe'] });
  const text = { stdout: '', stderr: '' };
  for (const name of Object.keys(text)) {
    child[name].on('data', (chunk) => {
      text[name] += chunk;
    });
  }
  let megabytes = Number.NaN;
  const watcher = setInterval(
    () => {
      megabytes = peakMegabytes(child.pid) || megabytes;
    },
    watchMemory ? 1 : 1e9,
  );
  const [status] = await once(child, 'close');
  clearInterval(watcher);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with status ${status}:\n${text.stderr}`);
  return { seconds: (performance.now() - started) / 1000, megabytes, output: text.stdout };
}

/** The peak of resident memory so far, which Linux keeps for each process. */
function peakMegabytes(pid) {
  try {
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
  } catch {
    return Number.NaN;
  }
}

/**
 * Runs each command once to warm the page cache and to watch its memory, and then all of them in turn, `rounds`
 * times, so that a slow spell of the machine falls on all alike.
 */
export async function measure(commands, rounds) {
  const results = {};
  for (const [name, command] of Object.entries(commands))
    results[name] = { ...(await runOnce(command, true)), times: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [name, command] of Object.entries(commands)) results[name].times.push((await runOnce(command)).seconds);
  }
  for (const result of Object.values(results)) {
    result.times.sort((a, b) => a - b);
    result.seconds = (result.times[(rounds - 1) >> 1] + result.times[rounds >> 1]) / 2;
  }
  return results;
}
