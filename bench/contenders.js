// The command lines of hotspot and its peers.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FOLDER } from './data.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const VENV = join(FOLDER, 'venv');
const PYTHON = join(VENV, 'bin', 'python');
const REQUIREMENTS = here('peers/requirements.txt');

export const OUTPUT = join(FOLDER, 'out');
const BINARY = here('../bin/hotspot.js');
export const hotspot = (...args) => [process.execPath, BINARY, ...args];

/** Each of hotspot's commands followed by the same with another build, and the ratios between them. */
export function besideBaseline(commands, build) {
  const paired = {};
  const claims = [];
  for (const [label, command] of Object.entries(commands)) {
    paired[label] = command;
    if (command[1] !== BINARY) continue;
    paired[`${label}, baseline`] = command.with(1, join(build, 'bin/hotspot.js'));
    claims.push({ ratio: [label, `${label}, baseline`] });
  }
  return { commands: paired, claims };
}

export const readOnly = (path) => [process.execPath, here('peers/read-only.js'), path];

/** Peers from PyPI are optional: they take part once they are installed. */
export function installPythonPeers() {
  for (const [command, ...args] of [
    ['python3', '-m', 'venv', VENV],
    [PYTHON, '-m', 'pip', 'install', '-r', REQUIREMENTS],
  ]) {
    if (spawnSync(command, args, { stdio: 'inherit' }).status !== 0)
      throw new Error(`${command} ${args.join(' ')} failed`);
  }
}

export const hasPythonPeers = () => existsSync(PYTHON);
const pinned = (name) => new RegExp(`${name}==(.*)`).exec(readFileSync(REQUIREMENTS, 'utf8'))[1];
const NODE_DUCKDB = JSON.parse(readFileSync(here('package.json'), 'utf8')).dependencies['@duckdb/node-api'].split(
  '-',
)[0];

/** Each DuckDB that is installed, by the name under which it is reported. */
export function duckdbs(task, sql, variables) {
  const args = [sql, ...Object.entries(variables).map(([name, value]) => `${name}=${value}`)];
  return {
    [`${task}: DuckDB ${NODE_DUCKDB}`]: [process.execPath, here('peers/duckdb.js'), ...args],
    ...(hasPythonPeers() && {
      [`${task}: DuckDB ${pinned('duckdb')}`]: [PYTHON, here('peers/duckdb_peer.py'), ...args],
    }),
  };
}

export function polars(task, ...paths) {
  return hasPythonPeers()
    ? { [`${task}: Polars ${pinned('polars')}`]: [PYTHON, here('peers/polars_peer.py'), ...paths] }
    : {};
}
