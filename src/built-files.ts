import { createRequire } from 'node:module';

/** The path of a file that the build makes, found alike from the sources and from the bundle. */
export function builtFile(name: 'scanner.wasm' | 'worker.js' | 'map.js' | 'map.css'): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}
