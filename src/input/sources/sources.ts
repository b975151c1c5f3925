// From what the user typed to the files it stands for.

import {
  accessSync,
  type BigIntStats,
  constants,
  createReadStream,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, failure, type HotspotError, reasonOf, usageError } from '../../messages/errors.js';
import { nearest } from '../../messages/phrases.js';
import { Pipe } from './pipe.js';

export interface DiskFile {
  name: string;
  size: number;
}

export type Source = DiskFile | Pipe;

export const URL_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

/** A path as messages and summaries show it: without a password that is part of a URL. */
export function shownPath(path: string): string {
  return path === '-' ? 'standard input' : path.replace(/(?<=:\/\/[^/:@]*:)[^@]*(?=@)/, '***');
}

export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export function cannotRead(name: string, error: unknown): HotspotError {
  return failure(`cannot read ${name}: ${reasonOf(error)}`);
}

/** The inputs of one run. A path is listed once, so every task sees the same files and the same pipe. */
export class Sources {
  readonly #listed = new Map<string, Source[]>();

  async list(path: string): Promise<Source[]> {
    const sources = this.#listed.get(path) ?? (await findSources(path));
    this.#listed.set(path, sources);
    return sources;
  }

  async single(path: string): Promise<Source> {
    const sources = await this.list(path);
    if (sources.length > 1) throw failure(`${path} stands for ${sources.length} files`, 'Name one file here.');
    return sources[0];
  }

  /** What a run must not replace: by name, and by identity, which sees through links and redirection. */
  identify(): { name: string; identities: string[] }[] {
    return [...this.#listed].flatMap(([typed, sources]) =>
      sources.map(({ name }) => {
        const stats =
          typed === '-'
            ? [fstatSync(0, { bigint: true })]
            : [statSync, lstatSync].map((stat) => stat(name, { bigint: true }));
        return { name, identities: stats.map(identityOf) };
      }),
    );
  }

  close(): void {
    for (const source of [...this.#listed.values()].flat()) if (source instanceof Pipe) source.close();
  }
}

async function findSources(typed: string): Promise<Source[]> {
  if (typed === '-') return [new Pipe('standard input', async () => process.stdin)];
  const path = localPath(typed);
  const stats = statOf(path);
  if (stats && !stats.isFile() && !stats.isDirectory()) return [new Pipe(path, () => openPipe(path, stats))];

  const roots = stats ? [path] : await expandGlob(path);
  const files = roots.flatMap((root) => filesUnder(root, []));
  if (files.length === 0) throw failure(`${path} holds no files`, 'Names that start with . or _ are skipped.');
  return files;
}

function localPath(typed: string): string {
  if (/^file:\/(?!\/[^/])/i.test(typed))
    return typed
      .replace(/^file:(\/\/)?/i, '')
      .replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
  if (/^https?:\/\//i.test(typed)) throw usageError(`${typed} is a web address`, 'Download it, or pipe it in as -.');
  if (!URL_SCHEME.test(typed)) return typed;
  throw usageError(
    `${typed} is on a cluster, and this input is read from the local disk`,
    'For points, add --remote sc://HOST:PORT, or --master with your cluster. Zones and rectangles are always local.',
  );
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw cannotRead(path, error);
  }
}

async function openPipe(path: string, stats: Stats) {
  if (path === '/dev/stdin') return process.stdin;
  if (!stats.isFIFO()) return createReadStream(path);
  // A file stream would block a pool thread on a silent pipe, and that would keep Ctrl-C from ending the process.
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

async function expandGlob(pattern: string): Promise<string[]> {
  if (!/[*?[{]/.test(pattern)) throw noSuchFile(pattern);
  const { glob } = await import('tinyglobby');
  const options = { onlyFiles: false, expandDirectories: false, absolute: pattern.startsWith('/') };
  const typed = pattern.split('/');
  const isWanted = (path: string) => path.split('/').every((name) => !isHidden(name) || typed.includes(name));
  const matches = (await glob(pattern, options)).filter(isWanted).sort();
  if (matches.length === 0) throw failure(`no file matches ${pattern}`);
  // `**` matches a folder as well as what is in it.
  const folders = matches.filter((path) => path.endsWith('/'));
  return matches.filter((path) => !folders.some((folder) => path !== folder && path.startsWith(folder)));
}

function noSuchFile(path: string): HotspotError {
  const folder = dirname(path);
  const similar = statOf(folder) && nearest(basename(path), readdirSync(folder), 2);
  return failure(`${path}: no such file or directory`, similar && `Did you mean ${join(folder, similar)}?`);
}

function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

function filesUnder(path: string, ancestors: string[]): DiskFile[] {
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
  return names.sort().flatMap((name) => filesUnder(join(path, name), [...ancestors, real]));
}
