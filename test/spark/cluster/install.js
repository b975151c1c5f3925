// Installs a pinned pyspark, once, outside the repository. Only its jars and scripts are used.

import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const PACKAGES = ['pyspark==4.3.0', 'protobuf==6.33.5'];
const CACHE = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  'hotspot',
  PACKAGES.join('+').replaceAll('==', '-'),
);

export const PYTHON_PATH = join(CACHE, 'packages');
export const SPARK_HOME = join(PYTHON_PATH, 'pyspark');

export function setup() {
  if (existsSync(SPARK_HOME)) return;
  const [venv, unfinished] = [join(CACHE, 'venv'), join(CACHE, 'unfinished')];
  rmSync(CACHE, { recursive: true, force: true });
  execFileSync('python3', ['-m', 'venv', venv], { stdio: 'inherit' });
  execFileSync(join(venv, 'bin/python'), ['-m', 'pip', 'install', '--quiet', '--target', unfinished, ...PACKAGES], {
    stdio: 'inherit',
  });
  renameSync(unfinished, PYTHON_PATH);
}
