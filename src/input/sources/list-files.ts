// From a path or a pattern to the files on disk that it stands for.

import { existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import systemPaths, { basename, dirname, join, type PlatformPath, resolve } from 'node:path';
import { errorCode, failure, HotspotError, usageError } from '../../base/errors.js';
import { grouped, nearest } from '../../base/phrases.js';
import { cannotRead, stampOf } from './bytes.js';
import { withoutSidecars } from './sidecars.js';
import type { DiskFile } from './source.js';
import { currentOnly, currentTableFiles, withPartitions } from './table-log.js';

const WILDCARD = /[*?[{]/;
/** Round brackets make a group only after one of `@!+`, or around alternatives. */
const PLAIN_BRACKETS = /(?<![@!+\\])\(([^()|]*)\)/g;
const NUMBER_RANGE = /(?<!\\)\{\d{1,9}\.\.\d{1,9}(?:\.\.[1-9]\d*)?\}/g;
const MOST_IN_RANGE = 10_000;
/** Not what Spark, hotspot, macOS or an open workbook leave behind. */
const TABLE_NAME = /(^|\/)(?!\.|~\$|_rows\.csv$)[^/]*\.(csv|tsv|tab|txt|parquet|geojson|xlsx|gpkg|shp)(\.gz)?$/i;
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

/** Told of a file that is skipped for its name, though it may be a table. */
export type PassOver = (name: string) => void;

export function mayBeTable(path: string): boolean {
  return TABLE_NAME.test(path);
}

/** The file itself, or the inputs under a folder. */
export function filesIn(path: string, passOver: PassOver): DiskFile[] {
  const files = filesAt(path, [], passOver);
  if (files[0]?.name === path) return files.map(withPartitions);
  return currentOnly(withoutResults(withoutSidecars(files)));
}

export async function filesMatching(typed: string, passOver: PassOver): Promise<DiskFile[]> {
  if (!WILDCARD.test(typed)) throw noSuchFile(typed);
  const pattern = patternOf(typed, systemPaths);
  const base = literalFolders(pattern);
  const matches = await expandGlob(pattern, base);
  if (matches.length === 0) throw failure(`no file matches ${typed}`);
  for (const path of unmatchedInRanges(typed, matches)) passOver(`${path} (no such file)`);
  const found = matches.flatMap((path) => {
    const ancestors = typed.includes('**') ? realAncestors(path, base) : [];
    const leadsRound = new Set(ancestors).size < ancestors.length;
    return leadsRound ? [] : filesAt(path, ancestors, passOver);
  });
  const files = currentOnly(withoutSidecars(found));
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
  const wild = text.slice(base.length).replace(PLAIN_BRACKETS, '\\($1\\)').replace(NUMBER_RANGE, asAlternatives);
  const escaped = escapePath(base.slice(volume.length)) + wild;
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

/** The glob library would take `{1..12}` for a class of characters. */
function asAlternatives(range: string): string {
  return `@(${numbersIn(range).join('|')})`;
}

/** The pattern with each number of a range that no match has. A month that is missing would otherwise go unnoticed. */
function unmatchedInRanges(typed: string, matches: string[]): string[] {
  const paths = matches.join();
  return [...typed.matchAll(NUMBER_RANGE)].flatMap(({ 0: range, index }) => {
    // The plain characters on either side tell the month 2 from the year 2024.
    const before = /[\w-]*$/.exec(typed.slice(0, index))?.[0];
    const after = /^[\w.-]*/.exec(typed.slice(index + range.length))?.[0];
    const unmatched = numbersIn(range).filter((number) => !paths.includes(`${before}${number}${after}`));
    return unmatched.map((number) => typed.replace(range, number));
  });
}

/** As in a shell, a leading zero pads them all. */
function numbersIn(range: string): string[] {
  const [from, to, step = '1'] = range.slice(1, -1).split('..');
  const [first, last] = [Number(from), Number(to)].sort((a, b) => a - b);
  if (last - first >= MOST_IN_RANGE)
    throw usageError(`${range} stands for over ${grouped(MOST_IN_RANGE)} numbers`, 'Use * instead.');
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  const numbers: string[] = [];
  for (let number = first; number <= last; number++) {
    if ((number - Number(from)) % Number(step) === 0) numbers.push(String(number).padStart(width, '0'));
  }
  return numbers;
}

function noSuchFile(path: string): HotspotError {
  const folder = dirname(path);
  const similar = statOf(folder) && nearest(basename(path), readdirSync(folder), 2);
  return failure(`${path}: no such file or directory`, similar && `Did you mean ${join(folder, similar)}?`);
}

export function isHidden(name: string): boolean {
  // Excel marks a workbook that is open with a file whose name starts with ~$.
  return /^([._]|~\$)/.test(name);
}

/** The file itself, or those under a folder in name order. `ancestors` keeps a link from leading round in a circle. */
function filesAt(path: string, ancestors: string[], passOver: PassOver): DiskFile[] {
  let paths: string[];
  let real: string;
  try {
    const stats = statSync(path);
    if (stats.isFile()) return [{ name: path, size: stats.size, stamp: stampOf(path, stats, stats.size) }];
    if (!stats.isDirectory()) return [];
    real = realpathSync(path);
    paths = ancestors.includes(real) ? [] : pathsIn(path, passOver);
  } catch (error) {
    throw error instanceof HotspotError ? error : cannotRead(path, error);
  }
  return paths.flatMap((each) => filesAt(each, [...ancestors, real], passOver));
}

function pathsIn(folder: string, passOver: PassOver): string[] {
  const names = readdirSync(folder).sort();
  for (const name of names) if (isHidden(name) && mayBeTable(name)) passOver(join(folder, name));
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
