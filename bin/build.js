// Builds dist/: the scanner, the bundles and the type declarations.

import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const require = createRequire(import.meta.url);

function runTool(packageName, command, args) {
  const manifest = require.resolve(`${packageName}/package.json`);
  const script = join(dirname(manifest), require(manifest).bin[command]);
  return promisify(execFile)(process.execPath, [script, ...args.split(' ')]);
}

try {
  await Promise.all([
    runTool(
      'assemblyscript',
      'asc',
      'src/input/scanner/assembly/exports.ts -o dist/scanner.wasm -O3 --enable simd --runtime stub --initialMemory 336',
    ),
    runTool('typescript', 'tsc', '--noCheck'),
    // Bundled, for Node takes longer to load a hundred modules than hotspot takes to read a small file.
    build({
      entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', worker: 'src/engine/local/worker.ts' },
      outdir: 'dist',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      packages: 'external',
    }),
    build({
      entryPoints: { map: 'src/output/map/page/main.ts' },
      outdir: 'dist',
      bundle: true,
      minify: true,
      target: 'es2020',
      loader: { '.png': 'empty' },
    }),
  ]);
} catch (error) {
  console.error(error.stdout || error.message);
  process.exit(1);
}
