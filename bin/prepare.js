// npm's `prepare` step. It also runs where npm has not installed the build tools: for `npm pack` and
// `npm install --global .` in a fresh clone, and for a global install from a git URL.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const {
  npm_execpath: npm,
  npm_config_global: isGlobal,
  npm_config_global_prefix: prefix,
  _PACOTE_NO_PREPARE_: isFromGit,
} = process.env;

if (!existsSync('node_modules/esbuild')) {
  const options = [
    '--global=false',
    '--prefix=.',
    '--dry-run=false',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ];
  // Standard output belongs to the npm command that is waiting.
  execFileSync(process.execPath, [npm, 'ci', ...options], { stdio: ['ignore', 2, 2] });
}

// To prepare a git URL, npm runs itself in a temporary clone, and passes --global on by mistake. That puts a link to
// the clone where the package is about to be unpacked, and the install would fail when the clone is deleted.
if (isGlobal === 'true' && isFromGit) {
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'hotspot');
  if (existsSync(target) && realpathSync(target) === realpathSync('.')) {
    unlinkSync(target);
    mkdirSync(target);
  }
}

await import('./build.js');
