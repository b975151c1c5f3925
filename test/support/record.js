// Runs the cases of testcase/release-* with any build. As a script, it records what that build gives.

import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = join(ROOT, 'testcase');

/** Each by its path from testcase/, such as `release-1.0/cells`. */
export function casesOf(release) {
  const names = readdirSync(join(FOLDER, release)).map((name) => `${release}/${name}`);
  return names.filter((name) => existsSync(join(FOLDER, name, 'command.sh')));
}

export function commandOf(name) {
  return readFileSync(join(FOLDER, name, 'command.sh'), 'utf8');
}

/** The text of every file below a folder, by its path from there. */
function filesBelow(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

export function recordingOf(name) {
  return filesBelow(join(FOLDER, name, 'recorded'));
}

/** A folder with the case's own files and the sample, in which `hotspot` is the given build. */
function projectFor(name, build) {
  const project = mkdtempSync(join(tmpdir(), 'hotspot-case-'));
  cpSync(join(FOLDER, name), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(build, join(project, 'node_modules/hotspot'));
  for (const path of ['resources', 'testcase', 'node_modules/hyparquet-writer']) {
    symlinkSync(join(ROOT, path), join(project, path));
  }
  return project;
}

/** Returns what `recordingOf` would, had this run been recorded, and what it said on standard error. */
export function runCase(name, { build = ROOT, classic = false } = {}) {
  const project = projectFor(name, build);
  const addClassic = 'case "$*" in *hotspotanalysis* | *emerginganalysis*) set -- --classic "$@" ;; esac;';
  const prelude = `set -e; hotspot() { ${classic ? addClassic : ''} node "$BIN" "$@"; }`;
  const env = {
    ...process.env,
    PATH: [dirname(process.execPath), join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter),
    STUDY_OPTIONS: JSON.stringify(classic ? { classic } : {}),
    BIN: join(build, 'bin/hotspot.js'),
  };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', `${prelude}; source command.sh`], {
    cwd: project,
    env,
    encoding: 'utf8',
  });
  const files = { 'status.txt': `${status}\n`, ...(stdout && { 'stdout.txt': stdout }) };
  for (const [path, content] of Object.entries(filesBelow(join(project, 'out')))) {
    files[join('out', path)] = path.endsWith('_map.html') ? '' : content;
  }
  rmSync(project, { recursive: true });
  return { files, stderr };
}

function record(name, build) {
  const { files } = runCase(name, { build });
  const folder = join(FOLDER, name, 'recorded');
  rmSync(folder, { recursive: true, force: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [build, ...names] = process.argv.slice(2);
  for (const name of names) record(name, resolve(build));
}
