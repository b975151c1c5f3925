// Libraries that many runs can do without, and that would each add a tenth to the time of a small one.

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

function onFirstUse<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => {
    library ??= require(name) as Library;
    return library;
  };
}

export const arrow = onFirstUse<typeof import('apache-arrow')>('apache-arrow');
export const commander = onFirstUse<typeof import('commander')>('commander');
export const csvParse = onFirstUse<typeof import('csv-parse/sync')>('csv-parse/sync');
export const csvStringify = onFirstUse<typeof import('csv-stringify/sync')>('csv-stringify/sync');
export const polyclip = onFirstUse<typeof import('polyclip-ts')>('polyclip-ts');
export const proj4 = onFirstUse<typeof import('proj4')>('proj4');
export const topojson = onFirstUse<typeof import('topojson-client')>('topojson-client');
export const zlib = onFirstUse<typeof import('node:zlib')>('node:zlib');
export const workerThreads = onFirstUse<typeof import('node:worker_threads')>('node:worker_threads');
