// npm run bench -- [--rounds N] [--python-peers] [--baseline BUILD] [group...]

import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { besideBaseline, hasPythonPeers, installPythonPeers } from './contenders.js';
import { GROUPS, ON_REQUEST } from './groups.js';
import { measure } from './measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    'python-peers': { type: 'boolean' },
    baseline: { type: 'string' },
  },
});
const known = { ...GROUPS, ...ON_REQUEST };
const unknown = positionals.find((name) => !(name in known));
if (unknown) throw new Error(`no group ${unknown}; there are: ${Object.keys(known).join(', ')}`);
if (values['python-peers']) installPythonPeers();

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
if (!hasPythonPeers()) console.log('Add --python-peers to install Polars and the current DuckDB from PyPI.');

let missed = 0;
for (const name of positionals.length > 0 ? positionals : Object.keys(GROUPS)) {
  const { title, commands, answers = {}, check, claims, moreRounds = 1 } = await known[name]();
  const compared = values.baseline ? besideBaseline(commands, values.baseline) : { commands, claims: [] };
  const results = await measure(compared.commands, Number(values.rounds) * moreRounds);
  console.log(`\n${title}\n${''.padEnd(36)}median s       least–most   peak MB`);
  for (const [label, { seconds, times, megabytes }] of Object.entries(results)) {
    const spread = `${times[0].toFixed(3)}–${times.at(-1).toFixed(3)}`;
    console.log(
      `  ${label.padEnd(32)}${seconds.toFixed(3).padStart(10)}${spread.padStart(17)}${megabytes.toFixed(0).padStart(10)}`,
    );
  }

  check?.();
  for (const [task, [command, assertSame]] of Object.entries(answers)) {
    const { ours } = await measure({ ours: command }, 0);
    for (const peer of peersOf(task, results)) assertSame(ours.output, results[peer].output);
    console.log(`  ${task}: the answers agree`);
  }
  for (const claim of [...claims, ...compared.claims]) {
    for (const [label, figure, target] of figuresOf(claim, results)) report(label, figure, target);
  }
}
console.log(`\nTargets missed: ${missed}`);

function peersOf(task, results) {
  return Object.keys(results).filter((label) => label.startsWith(`${task}: `));
}

function figuresOf(claim, results) {
  const seconds = (label) => results[label].seconds;
  if (claim.memory) return [[`${claim.memory}, peak MB`, results[claim.memory].megabytes, claim]];
  if (claim.ratio) {
    const [label, ...bases] = claim.ratio;
    const base = bases.length > 1 ? `the slower of ${bases.join(' and ')}` : bases[0];
    return [[`${label} / ${base}`, seconds(label) / Math.max(...bases.map(seconds)), claim]];
  }
  const peers = peersOf(claim.peersOf, results).sort((a, b) => seconds(a) - seconds(b));
  return peers.map((peer, index) => {
    const label = `${peer} / hotspot${index === 0 && peers.length > 1 ? ' (the fastest peer)' : ''}`;
    return [label, seconds(peer) / seconds(claim.peersOf), peer.includes('DuckDB') ? claim : {}];
  });
}

function report(label, figure, { least, most }) {
  const target = least ? `at least ${least}` : most && `at most ${most}`;
  const met = least ? figure >= least : figure <= most;
  if (target && !met) missed++;
  console.log(
    `  ${label.padEnd(58)}${figure.toFixed(2).padStart(8)}${target ? `   ${target}: ${met ? 'met' : 'MISSED'}` : ''}`,
  );
}
