// From a path or a pattern to the files on disk that it stands for.

import { accessSync, constants, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import type { PlatformPath } from 'node:path';
import systemPaths, { basename, dirname, join, resolve } from 'node:path';
import { errorCode, failure, HotspotError } from '../../base/errors.js';
import { nearest } from '../../base/phrases.js';
import { cannotRead } from './bytes.js';
import { withoutSidecars } from './sidecars.js';
import type { DiskFile } from './source.js';
import { currentTableFiles } from './table-log.js';

const WILDCARD = /[*?[{]/;
/** Round brackets make a group only after one of `@!+*?`, or around alternatives. */
const PLAIN_BRACKETS = /(?<![@!+*?\\])\(([^()|]*)\)/g;
const RESULT_FILE = /^part-00000\.(csv|geojson)$/;

/** Nothing, if there is no such path. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw cannotRead(path, error);
  }
}

/** The file itself, or the inputs under a folder. */
export function filesIn(path: string): DiskFile[] {
  const files = filesAt(path, []);
  return files.length > 1 ? withoutResults(withoutSidecars(files)) : files;
}

export async function filesMatching(typed: string): Promise<DiskFile[]> {
  if (!WILDCARD.test(typed)) throw noSuchFile(typed);
  const pattern = patternOf(typed, systemPaths);
  const base = literalFolders(pattern);
  const matches = await expandGlob(pattern, base);
  if (matches.length === 0) throw failure(`no file matches ${typed}`);
  const found = matches.flatMap((path) => {
    const ancestors = typed.includes('**') ? realAncestors(path, base) : [];
    const leadsRound = new Set(ancestors).size < ancestors.length;
    return leadsRound ? [] : filesAt(path, ancestors);
  });
  const files = withoutSidecars(found);
  return typed.includes('part-') ? files : withoutResults(files);
}

/** Earlier results are inputs only where there is nothing else. */
function withoutResults(files: DiskFile[]): DiskFile[] {
  const isResult = (path: string) =>
    RESULT_FILE.test(basename(path)) && existsSync(join(dirname(path), '_summary.json'));
  const others = files.filter(({ name }) => !isResult(name));
  return others.length > 0 ? others : files;
}

/** The start of a pattern that names folders as they are, whatever is in their names. It ends in a slash, if any. */
function literalFolders({ volume, text }: Pattern): string {
  let base = volume;
  for (const name of text.slice(volume.length).split('/').slice(0, -1)) {
    if (/[*?]/.test(name) || !existsSync(`${base}${name}/`)) break;
    base += `${name}/`;
  }
  return base;
}

/** The folders that a match is in, with links resolved, down from the one in which the pattern starts to search. */
function realAncestors(path: string, base: string): string[] {
  const top = resolve(base);
  const folders: string[] = [];
  for (let folder = resolve(path); folder !== top && folder !== dirname(folder); ) {
    folder = dirname(folder);
    folders.push(realpathSync(folder));
  }
  return folders;
}

async function expandGlob({ volume, text, isAbsolute }: Pattern, base: string): Promise<string[]> {
  const { escapePath, glob } = await import('tinyglobby');
  const escaped = escapePath(base.slice(volume.length)) + text.slice(base.length).replace(PLAIN_BRACKETS, '\\($1\\)');
  const options = { onlyFiles: false, expandDirectories: false, absolute: isAbsolute, cwd: volume || process.cwd() };
  // A hidden name counts only where the pattern spells it out.
  const typed = text.split('/');
  const isWanted = (path: string) => path.split('/').every((name) => !isHidden(name) || typed.includes(name));
  const found = await glob(escaped, options);
  const matches = found.filter(isWanted).sort();
  // `**` matches a folder as well as what is in it, which follows it in this order.
  const outermost: string[] = [];
  for (const path of matches) {
    const last = outermost.at(-1);
    const isInMatchedFolder = last?.endsWith('/') && path.startsWith(last);
    if (!isInMatchedFolder) outermost.push(path);
  }
  return outermost;
}

function noSuchFile(path: string): HotspotError {
  const folder = dirname(path);
  const similar = statOf(folder) && nearest(basename(path), readdirSync(folder), 2);
  return failure(`${path}: no such file or directory`, similar && `Did you mean ${join(folder, similar)}?`);
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

/** The file itself, or those under a folder in name order. `ancestors` keeps a link from leading round in a circle. */
function filesAt(path: string, ancestors: string[]): DiskFile[] {
  let paths: string[];
  let real: string;
  try {
    const stats = statSync(path);
    accessSync(path, constants.R_OK);
    if (!stats.isDirectory()) return stats.isFile() ? [{ name: path, size: stats.size }] : [];
    real = realpathSync(path);
    paths = ancestors.includes(real) ? [] : pathsIn(path);
  } catch (error) {
    throw error instanceof HotspotError ? error : cannotRead(path, error);
  }
  return paths.flatMap((each) => filesAt(each, [...ancestors, real]));
}

function pathsIn(folder: string): string[] {
  const names = readdirSync(folder).sort();
  const visible = names.filter((name) => !isHidden(name));
  return currentTableFiles(folder, names) ?? visible.map((name) => join(folder, name));
}

// Patterns and file URLs as they are typed on each system.

/** As the glob library takes it, with forward slashes. */
interface Pattern {
  /** The drive or network share that it starts with, if any. The search has to start there. */
  volume: string;
  /** The whole pattern. */
  text: string;
  isAbsolute: boolean;
}

/** On Windows a backslash parts folders. Elsewhere it takes away the next character's special meaning. */
export function patternOf(typed: string, paths: PlatformPath): Pattern {
  const text = typed.replaceAll(paths.sep, '/');
  const { root } = paths.parse(text);
  return { volume: root === '/' ? '' : root, text, isAbsolute: root !== '' };
}

/** `file:/path` or `file:///path`, as a path. Unlike `fileURLToPath`, it lets a stray %, ? or # stand. */
export function pathOfFileUrl(url: string, paths: PlatformPath): string {
  const decoded = (codes: string) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString();
  const path = url.replace(/^file:(\/\/)?/i, '').replace(/(%[\da-f]{2})+/gi, decoded);
  const startsWithDrive = paths.sep === '\\' && /^\/[a-z]:/i.test(path);
  return startsWithDrive ? path.slice(1) : path;
}
