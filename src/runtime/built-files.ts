// The files that the build makes.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

type WasmFile = 'scanner.wasm' | 'counters.wasm' | 'scan.wasm' | 'parquet.wasm' | 'zstd.wasm';
type MapFile = 'map.js' | 'map.css' | 'coasts.bin' | 'borders.bin' | 'town-sizes.bin';
type DataFile = 'gazetteer.bin' | 'land.bin' | 'crs-codes.br' | 'crs-datums.json';

/** Threads are given this, so that they share the work of optimising each module. */
export const compiledModules: Partial<Record<WasmFile, WebAssembly.Module>> = {};

let folder: string | undefined;

/** Found alike from the sources and from the bundle. */
export function builtFile(name: WasmFile | DataFile | MapFile | 'launch.cjs'): string {
  folder ??= join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist');
  return join(folder, name);
}

export function compiled(name: WasmFile): WebAssembly.Module {
  compiledModules[name] ??= new WebAssembly.Module(readFileSync(builtFile(name)));
  return compiledModules[name];
}

export function instantiate<Exports>(name: WasmFile, imports?: WebAssembly.Imports): Exports {
  return new WebAssembly.Instance(compiled(name), imports).exports as Exports;
}
