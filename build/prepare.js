// npm's `prepare` step, which every `npm start` and `npm test` passes through. It builds unless dist/ is up to date.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDERS = ['src', 'build', 'resources', 'dist'];
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = join('dist', '.built-from');

/** Of the sources and of what was built from them. The code cache suits only one version of Node. */
function hashOfBuild() {
  const below = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const paths = [...FOLDERS.flatMap(below), ...FILES].filter((path) => path !== STAMP);
  const hash = createHash('sha256').update(process.version);
  for (const path of paths.sort()) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/** In a fresh clone, `npm pack` and `npm install --global .` come here without them. */
function installBuildTools() {
  // These undo what the waiting npm command hands down, and its standard output stays its own.
  const options = ['--global=false', '--dry-run=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...options], { stdio: ['ignore', 2, 2] });
}

if (!existsSync('node_modules/esbuild')) installBuildTools();
const isUpToDate = existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashOfBuild();
if (!isUpToDate) {
  await import('./build.js');
  writeFileSync(STAMP, hashOfBuild());
}
