// The library for require(). Node 20 cannot require an ES module, so a function that gives a promise imports the real
// library when it is called, and only those that answer at once are bundled again.

import { cpSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** Both kinds of module take their errors from one file, so that there is one HotspotError. */
export const sharedErrors = {
  name: 'shared errors',
  setup(bundler) {
    bundler.onResolve({ filter: /\/errors\.js$/ }, ({ importer }) =>
      importer.includes('node_modules', process.cwd().length)
        ? undefined
        : { path: '#dist/errors.cjs', external: true },
    );
  },
};

export async function buildCommonJs(bundles) {
  await build({
    entryPoints: { errors: 'src/base/errors.ts', predicates: 'src/library/predicates.ts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    plugins: [sharedErrors],
  });

  const [library] = bundles.flatMap(({ metafile }) => metafile.outputs['dist/index.js'] ?? []);
  const lines = library.exports.map((name) => `exports.${name} = ${definitionOf(name)};`);
  writeFileSync('dist/index.cjs', `'use strict';\n${lines.join('\n')}\n`);

  // TypeScript takes declarations for the kind of module that the nearest package.json names.
  cpSync('dist/types', 'dist/commonjs-types', { recursive: true });
  writeFileSync('dist/commonjs-types/package.json', '{ "type": "commonjs" }\n');
}

function definitionOf(name) {
  if (name === 'HotspotError') return `require('./errors.cjs').${name}`;
  if (/^st[A-Z]/.test(name)) return `require('./predicates.cjs').${name}`;
  return `async (...args) => (await import('./index.js')).${name}(...args)`;
}
