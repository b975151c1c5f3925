// npm's `prepare` step. In a fresh clone, `npm pack` and `npm install --global .` run it without the build tools.

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/esbuild')) {
  // These undo what the waiting npm command hands down, and its standard output stays its own.
  const options = ['--global=false', '--dry-run=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...options], { stdio: ['ignore', 2, 2] });
}
await import('./build.js');
