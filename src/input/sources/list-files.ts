// From a path or a pattern to the files on disk that it stands for.

import { accessSync, constants, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, failure, type HotspotError } from '../../messages/errors.js';
import { nearest } from '../../messages/phrases.js';
import { cannotRead } from './cannot-read.js';

export interface DiskFile {
  name: string;
  size: number;
}

/** Nothing, if there is no such path. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw cannotRead(path, error);
  }
}

export async function filesMatching(pattern: string): Promise<DiskFile[]> {
  const matches = await expandGlob(pattern);
  return matches.flatMap((path) => filesAt(path));
}

async function expandGlob(pattern: string): Promise<string[]> {
  if (!/[*?[{]/.test(pattern)) throw noSuchFile(pattern);
  const { glob } = await import('tinyglobby');
  const options = { onlyFiles: false, expandDirectories: false, absolute: pattern.startsWith('/') };
  // A hidden name counts only where the pattern spells it out.
  const typed = pattern.split('/');
  const isWanted = (path: string) => path.split('/').every((name) => !isHidden(name) || typed.includes(name));
  const found = await glob(pattern, options);
  const matches = found.filter(isWanted).sort();
  if (matches.length === 0) throw failure(`no file matches ${pattern}`);
  // `**` matches a folder as well as what is in it.
  const folders = matches.filter((path) => path.endsWith('/'));
  const isInMatchedFolder = (path: string) => folders.some((folder) => path !== folder && path.startsWith(folder));
  return matches.filter((path) => !isInMatchedFolder(path));
}

function noSuchFile(path: string): HotspotError {
  const folder = dirname(path);
  const similar = statOf(folder) && nearest(basename(path), readdirSync(folder), 2);
  return failure(`${path}: no such file or directory`, similar && `Did you mean ${join(folder, similar)}?`);
}

function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

/** The file itself, or those under a folder in name order. `ancestors` keeps a link from leading round in a circle. */
export function filesAt(path: string, ancestors: string[] = []): DiskFile[] {
  let names: string[];
  let real: string;
  try {
    const stats = statSync(path);
    accessSync(path, constants.R_OK);
    if (!stats.isDirectory()) return stats.isFile() ? [{ name: path, size: stats.size }] : [];
    real = realpathSync(path);
    names = ancestors.includes(real) ? [] : readdirSync(path).filter((name) => !isHidden(name));
  } catch (error) {
    throw cannotRead(path, error);
  }
  return names.sort().flatMap((name) => filesAt(join(path, name), [...ancestors, real]));
}
