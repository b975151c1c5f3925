// Starts the program, on the main thread or another. Compiling it takes longer than reading a small file does, so it is
// one script that comes with V8's code cache. Another version of Node rejects the cache, and compiles as usual.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as Program from './program.js';

export function loadProgram({ usesCache = true } = {}): { program: typeof Program; script: Script } {
  const filename = `${__dirname}/program.js`;
  const cachedData = usesCache ? readFileSync(`${__dirname}/program.cache`) : undefined;
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, pathToFileURL(filename).href);
  return { program: loaded.exports as typeof Program, script };
}

if (require.main === module) void loadProgram().program[process.argv[2] as 'passThread' | 'shuffleThread']();
