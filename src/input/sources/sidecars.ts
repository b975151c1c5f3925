// Files that belong to another, as a .dbf belongs to the .shp of the same name.

import { statSync } from 'node:fs';
import { Pipe } from './pipe.js';
import { type Source, ZipMember } from './source.js';

const OF_SHAPEFILE =
  /\.(dbf|shx|prj|cpg|cst|qpj|qmd|qml|qix|fix|sb[nx]|fb[nx]|ai[nh]|ixs|mxs|(\w+\.)?atx|(shp\.([\w.]+\.)?)?xml)$/i;
const OF_GEOPACKAGE = /\.gpkg(-wal|-shm|-journal|\.aux\.xml)$/i;

export function withoutSidecars<File extends { name: string }>(files: File[]): File[] {
  const names = new Set(files.map(({ name }) => name.toLowerCase()));
  const isSidecar = (name: string) => {
    if (OF_GEOPACKAGE.test(name)) return true;
    return OF_SHAPEFILE.test(name) && names.has(name.replace(OF_SHAPEFILE, '.shp').toLowerCase());
  };
  return files.filter(({ name }) => !isSidecar(name));
}

/** The file that differs from the source only in its extension, in either case. */
export function sidecarOf(source: Source, extension: string): Source | undefined {
  const stemOf = (name: string) => name.replace(/\.[^./\\]*$/, '');
  if (source instanceof ZipMember) {
    const wanted = `${stemOf(source.entry.path)}.${extension}`.toLowerCase();
    const entry = source.siblings.find(({ path }) => path.toLowerCase() === wanted);
    return entry && new ZipMember(source.archiveName, entry, source.siblings);
  }
  if (source instanceof Pipe) return undefined;
  for (const spelling of [extension, extension.toUpperCase()]) {
    const name = `${stemOf(source.name)}.${spelling}`;
    const stats = statSync(name, { throwIfNoEntry: false });
    if (stats?.isFile()) return { name, size: stats.size };
  }
  return undefined;
}
