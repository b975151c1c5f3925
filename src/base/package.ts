// The files that the build makes.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Found alike from the sources and from the bundles. Node's own resolver takes a twentieth of a small run to load. */
function findPackageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export const PACKAGE_FOLDER = findPackageFolder();

export const VERSION: string = JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8')).version;

type WasmFile = 'scanner.wasm' | 'rows.wasm' | 'counters.wasm' | 'scan.wasm' | 'parquet.wasm' | 'zstd.wasm';
type MapFile = 'map.js' | 'map.css' | 'coasts.bin' | 'borders.bin' | 'town-sizes.bin';
type DataFile = 'gazetteer.bin' | 'land.bin' | 'crs-codes.br' | 'crs-datums.json';

/** Threads are given this, so that they share the work of optimising each module. */
export const compiledModules: Partial<Record<WasmFile, WebAssembly.Module>> = {};

export function builtFile(name: WasmFile | DataFile | MapFile | 'launch.cjs'): string {
  return join(PACKAGE_FOLDER, 'dist', name);
}

export function compiled(name: WasmFile): WebAssembly.Module {
  compiledModules[name] ??= new WebAssembly.Module(readFileSync(builtFile(name)));
  return compiledModules[name];
}

export function instantiate<Exports>(name: WasmFile, imports?: WebAssembly.Imports): Exports {
  return new WebAssembly.Instance(compiled(name), imports).exports as Exports;
}
