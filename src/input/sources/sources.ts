// The inputs of a run: what each path that the user typed stands for.

import { type BigIntStats, fstatSync, lstatSync, statSync } from 'node:fs';
import paths from 'node:path';
import { checkpoint } from '../../base/checkpoint.js';
import { failure, usageError } from '../../base/errors.js';
import { type OpenArchive, openArchive } from './archive.js';
import { filesIn, filesMatching, type PassOver, pathOfFileUrl, statOf } from './list-files.js';
import { openPipe, Pipe } from './pipe.js';
import type { Source, ZipMember } from './source.js';

export type { Source };

const URL_PASSWORD = /(?<=:\/\/[^/:@]*:)[^@]*(?=@)/;
/** `file:/path` or `file:///path`, but not `file://host/path`. */
const LOCAL_FILE_URL = /^file:\/(?!\/[^/])/i;
export const URL_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

/** A path as messages and summaries show it: without a password that is part of a URL. */
export function shownPath(path: string): string {
  return path === '-' ? 'standard input' : path.replace(URL_PASSWORD, '***');
}

export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** The inputs of one run. A path is listed once, so every task sees the same files and the same pipe. */
export class Sources {
  readonly #listed = new Map<string, Source[]>();
  readonly #archives = new Map<Source, OpenArchive | undefined>();

  /** By path: the names of the files in it that were taken for no data. */
  readonly #passedOver = new Map<string, Set<string>>();

  async list(path: string): Promise<Source[]> {
    const sources = this.#listed.get(path) ?? (await findSources(path, (name) => this.passOver(path, [name])));
    this.#listed.set(path, sources);
    return sources;
  }

  /** The data files in a zip archive. Nothing, if the source is none. */
  async membersOf(source: Source, path: string): Promise<ZipMember[] | undefined> {
    await checkpoint();
    if (!this.#archives.has(source)) this.#archives.set(source, await openArchive(source));
    const archive = this.#archives.get(source);
    if (archive) this.passOver(path, archive.passedOver);
    return archive?.members;
  }

  passOver(path: string, names: string[]): void {
    const known = this.#passedOver.get(path) ?? new Set();
    for (const name of names) known.add(name);
    this.#passedOver.set(path, known);
  }

  passedOver(path: string): string[] {
    return [...(this.#passedOver.get(path) ?? [])];
  }

  /** Makes a name stand for sources that no one path leads to. */
  register(name: string, sources: Source[]): void {
    this.#listed.set(name, sources);
  }

  async single(path: string): Promise<Source> {
    const sources = await this.list(path);
    if (sources.length > 1) throw failure(`${path} stands for ${sources.length} files`, 'Name one file here.');
    return sources[0];
  }

  /** What a run must not replace: by name, and by identity, which sees through links and redirection. */
  identify(): { name: string; identities: string[] }[] {
    return [...this.#listed].flatMap(([typed, sources]) =>
      sources.map(({ name }) => ({ name, identities: identitiesOf(typed, name) })),
    );
  }

  close(): void {
    for (const archive of this.#archives.values()) archive?.close();
    const sources = [...this.#listed.values()].flat();
    for (const source of sources) {
      if (source instanceof Pipe) source.close();
    }
  }
}

/** A link has two: that of its target, and its own. */
function identitiesOf(typed: string, name: string): string[] {
  if (typed === '-') return [identityOf(fstatSync(0, { bigint: true }))];
  return [identityOf(statSync(name, { bigint: true })), identityOf(lstatSync(name, { bigint: true }))];
}

async function findSources(typed: string, passOver: PassOver): Promise<Source[]> {
  if (typed === '-') return [new Pipe('standard input', async () => process.stdin)];
  const path = localPath(typed);
  const stats = statOf(path);
  if (stats && !stats.isFile() && !stats.isDirectory()) return [new Pipe(path, () => openPipe(path, stats))];

  const files = stats ? filesIn(path, passOver) : await filesMatching(path, passOver);
  if (files.length === 0) throw failure(`${path} holds no files`, 'Names that start with . or _ are skipped.');
  return files;
}

function localPath(typed: string): string {
  if (LOCAL_FILE_URL.test(typed)) return pathOfFileUrl(typed, paths);
  if (/^https?:\/\//i.test(typed)) throw usageError(`${typed} is a web address`, 'Download it, or pipe it in as -.');
  if (!URL_SCHEME.test(typed)) return typed;
  throw usageError(
    `${typed} is on a cluster, and this input is read from the local disk`,
    'For points, add --remote sc://HOST:PORT, or --master with your cluster. Zones and rectangles are always local.',
  );
}
