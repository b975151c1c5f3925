import {
  closeSync,
  constants,
  createReadStream,
  openSync,
  readSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { failure, reasonOf } from '../../base/errors.js';

const MOST_IN_MEMORY = 20 << 20;
const REPLAY_BYTES = 1 << 20;

/**
 * Input that flows past once. What a reader takes is kept for those still to come: the start in memory, and more
 * than that in a temporary file that has no name, so that no crash leaves it behind.
 */
export class Pipe {
  /** How many readers still need the input from its start. */
  #holds = 0;
  #stream: Readable | undefined;
  #iterator: AsyncIterator<Buffer> | undefined;
  #pulling: Promise<Buffer | undefined> | undefined;
  /** Readers are numbered, and only the latest may pull from the stream. */
  #latestReader = 0;
  #memory: Buffer[] = [];
  #spillFd: number | undefined;
  #keptBytes = 0;

  constructor(
    readonly name: string,
    private readonly open: () => Promise<Readable>,
  ) {}

  /** Until the matching `release`, whatever is read is kept. A reader releases just before its last reading. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    this.#holds--;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    // A reader that stopped early may still be waiting for a chunk, and must take no further one.
    this.#latestReader++;
    const reader = this.#latestReader;
    await this.#pulling;
    yield* this.#replay();
    while (reader === this.#latestReader) {
      this.#pulling = this.#pull();
      const chunk = await this.#pulling;
      if (!chunk) return;
      yield chunk;
    }
  }

  /** The whole input as a file, for a format that is read from its end. */
  async toFile(): Promise<{ fd: number; size: number }> {
    this.hold();
    this.#latestReader++;
    await this.#pulling;
    let chunk = await this.#pull();
    while (chunk) chunk = await this.#pull();
    return { fd: this.#spillMemory(), size: this.#keptBytes };
  }

  close(): void {
    this.#stream?.destroy();
    if (this.#spillFd !== undefined) closeSync(this.#spillFd);
    this.#spillFd = undefined;
  }

  async #pull(): Promise<Buffer | undefined> {
    // Decided before the wait: the reader that asked may be gone when the chunk comes.
    const keep = this.#holds > 0;
    this.#stream ??= await this.open();
    this.#iterator ??= this.#stream[Symbol.asyncIterator]();
    const { value, done } = await this.#iterator.next();
    if (done) return undefined;
    if (keep) {
      this.#memory.push(value);
      this.#keptBytes += value.length;
      if (this.#keptBytes > MOST_IN_MEMORY || this.#spillFd !== undefined) this.#spillMemory();
    }
    return value;
  }

  #spillMemory(): number {
    try {
      if (this.#spillFd === undefined) {
        const path = join(tmpdir(), `hotspot-${process.pid}-${Math.random().toString(36).slice(2)}`);
        this.#spillFd = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      for (const chunk of this.#memory.splice(0)) writeFileSync(this.#spillFd, chunk);
      return this.#spillFd;
    } catch (error) {
      throw failure(
        `${this.name} has to be read twice, and cannot be kept in ${tmpdir()}: ${reasonOf(error)}`,
        'Give a file instead, or set TMPDIR to a folder with room.',
      );
    }
  }

  *#replay(): Generator<Buffer> {
    yield* [...this.#memory];
    let offset = 0;
    while (this.#spillFd !== undefined && offset < this.#keptBytes) {
      const chunk = Buffer.allocUnsafe(REPLAY_BYTES);
      const length = readSync(this.#spillFd, chunk, 0, chunk.length, offset);
      offset += length;
      yield chunk.subarray(0, length);
    }
  }
}

/** Opens a path that is neither a file nor a folder. */
export async function openPipe(path: string, stats: Stats): Promise<Readable> {
  if (path === '/dev/stdin') return process.stdin;
  if (!stats.isFIFO()) return createReadStream(path);
  // A file stream would block a pool thread on a silent pipe, and that would keep Ctrl-C from ending the process.
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}
