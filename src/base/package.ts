// The installed package: its version, and the files that the build makes.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Found alike from the sources and from the bundles. Node's own resolver takes a twentieth of a small run to load. */
function findPackageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const PACKAGE_FOLDER = findPackageFolder();

export const VERSION: string = JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8')).version;

export type WasmFile = 'scanner.wasm' | 'rows.wasm' | 'counters.wasm' | 'scan.wasm' | 'parquet.wasm' | 'zstd.wasm';
type MapFile = 'map.js' | 'map.css' | 'coasts.bin' | 'borders.bin' | 'town-sizes.bin';
type DataFile = 'gazetteer.bin' | 'land.bin' | 'crs-codes.br' | 'crs-datums.json';

export function builtFile(name: WasmFile | DataFile | MapFile | 'launch.cjs'): string {
  return join(PACKAGE_FOLDER, 'dist', name);
}
