// A result appears whole or not at all. It is written to a hidden folder inside the output, and renamed into place.

import {
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, normalize, resolve, toNamespacedPath } from 'node:path';
import { checkpoint } from '../base/checkpoint.js';
import { errorCode, failure, HotspotError, reasonOf } from '../base/errors.js';
import { identityOf, type Sources } from '../input/sources/sources.js';
import { ownPrefix, removeStaleEntries, takeLock } from './locks.js';

const SUCCESS = '_SUCCESS';
/** The names that hotspot and Spark write. No other file is ever touched. */
const RESULT_NAME = /^(part-.*|\.part-.*\.crc|_SUCCESS|\._SUCCESS\.crc|_summary\.json|_map\.html|_rows\.csv)$/;
/** The names that a commit may need, which therefore must not be folders. */
const OWN_NAME = /^(part-00000\.(csv|geojson)|_SUCCESS|_summary\.json|_map\.html|_rows\.csv)$/;
const NO_SPACE_CODES = ['ENOSPC', 'EDQUOT', 'EFBIG'];

export class ResultFolder {
  readonly path: string;
  #staging: string | undefined;
  /** The outermost folder that this run had to create. */
  #created: string | undefined;
  #releaseLock: (() => void) | undefined;

  constructor(path: string) {
    this.path = normalize(path);
  }

  /** Finds out, before any work, whether the result could be written. */
  open(inputs: Sources): void {
    this.#guard(() => {
      this.#created = mkdirSync(resolve(this.path), { recursive: true });
      this.#staging = mkdtempSync(join(this.path, ownPrefix('staging')));
      this.#checkNoInputIsReplaced(inputs);
      this.#checkNoFolderIsInTheWay();
    });
  }

  async write(name: string, text: AsyncIterable<string> | Iterable<string>): Promise<void> {
    const fd = this.#guard(() => openSync(join(this.#stagingPath, name), 'wx'));
    try {
      for await (const piece of text) {
        this.#guard(() => writeFileSync(fd, piece));
        await checkpoint();
      }
      // Some file systems report a full disk only now.
      this.#guard(() => fsyncSync(fd));
    } finally {
      closeSync(fd);
    }
  }

  /** Marks the staged result as whole. */
  async finish(): Promise<void> {
    await this.write(SUCCESS, []);
  }

  /** Keeps other runs from committing here until `close`. */
  async lock(): Promise<void> {
    this.#releaseLock = await takeLock(this.path).catch((error) => this.#fail(error));
  }

  /** Only renames and deletes, which need no space, and in one go, which no signal handler can interrupt. */
  commit(): void {
    const staging = this.#stagingPath;
    this.#guard(() => {
      const fresh = readdirSync(staging).filter((name) => name !== SUCCESS);
      rmSync(join(this.path, SUCCESS), { force: true });
      for (const name of fresh) renameSync(join(staging, name), join(this.path, name));
      const outdated = this.#resultFiles().filter((name) => !fresh.includes(name));
      for (const name of outdated) rmSync(join(this.path, name));
      renameSync(join(staging, SUCCESS), join(this.path, SUCCESS));
      this.#created = undefined;
      removeStaleEntries(this.path);
    });
  }

  /** Removes whatever was not committed, and any folder that was made for it alone. */
  close(): void {
    this.#releaseLock?.();
    this.#releaseLock = undefined;
    if (this.#staging) rmSync(this.#staging, { recursive: true, force: true });
    if (this.#created) this.#removeFoldersUpTo(this.#created);
  }

  #removeFoldersUpTo(outermost: string): void {
    // On Windows, `mkdirSync` may name the folder in its long form.
    const isMade = (folder: string) => toNamespacedPath(folder).startsWith(toNamespacedPath(outermost));
    try {
      for (let folder = resolve(this.path); isMade(folder); folder = dirname(folder)) rmdirSync(folder);
    } catch {
      // Something else is in it by now.
    }
  }

  get #stagingPath(): string {
    if (!this.#staging) throw new Error('the result folder is not open');
    return this.#staging;
  }

  #resultFiles(): string[] {
    const entries = readdirSync(this.path, { withFileTypes: true });
    return entries.filter((entry) => !entry.isDirectory() && RESULT_NAME.test(entry.name)).map((entry) => entry.name);
  }

  #checkNoInputIsReplaced(inputs: Sources): void {
    const toBeReplaced = new Set<string>();
    for (const name of this.#resultFiles()) {
      // Another run may be replacing it this very moment.
      const stats = lstatSync(join(this.path, name), { bigint: true, throwIfNoEntry: false });
      if (stats) toBeReplaced.add(identityOf(stats));
    }
    if (toBeReplaced.size === 0) return;
    const input = inputs.identify().find(({ identities }) => identities.some((id) => toBeReplaced.has(id)));
    if (!input) return;
    throw failure(
      `writing to ${this.path} would replace ${input.name}, an input of this run`,
      'Choose another output folder.',
    );
  }

  #checkNoFolderIsInTheWay(): void {
    const entries = readdirSync(this.path, { withFileTypes: true });
    const folder = entries.find((entry) => entry.isDirectory() && OWN_NAME.test(entry.name));
    if (!folder) return;
    throw failure(
      `cannot write to ${this.path}: ${folder.name} in it is a folder`,
      'Move it, or choose another output folder.',
    );
  }

  /** Turns the file system's errors into messages for the user. */
  #guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      return this.#fail(error);
    }
  }

  #fail(error: unknown): never {
    const code = errorCode(error);
    if (error instanceof HotspotError || !code) throw error;
    if (code === 'EEXIST' || code === 'ENOTDIR') {
      throw failure(
        `cannot write to ${this.path}: a file is in the way`,
        'The output is a folder, and comes before the task.',
      );
    }
    const isFull = NO_SPACE_CODES.includes(code);
    const hint = isFull ? 'Make room, or choose another output folder.' : 'Choose another output folder.';
    throw failure(`cannot write to ${this.path}: ${reasonOf(error)}`, hint);
  }
}
