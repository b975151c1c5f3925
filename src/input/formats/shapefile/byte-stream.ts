import { failure, type HotspotError } from '../../../base/errors.js';
import { chunksOf, UNPACKED } from '../../sources/bytes.js';
import type { Source } from '../../sources/source.js';

/** A binary file, taken from its start in pieces of any length. */
export class ByteStream {
  readonly #chunks: AsyncGenerator<Buffer>;
  #waiting: Buffer = Buffer.alloc(0);

  constructor(readonly source: Source) {
    this.#chunks = chunksOf(source, UNPACKED);
  }

  /** Nothing, if that takes more reading: `await` for each record would cost more than the record does. */
  takeWaiting(length: number): Buffer | undefined {
    if (length > this.#waiting.length) return undefined;
    const piece = this.#waiting.subarray(0, length);
    this.#waiting = this.#waiting.subarray(length);
    return piece;
  }

  async take(length: number): Promise<Buffer> {
    const pieces = [this.#waiting];
    for (let total = this.#waiting.length; total < length; ) {
      const next = await this.#chunks.next();
      if (next.done) throw this.damaged('cut off');
      pieces.push(next.value);
      total += next.value.length;
    }
    const joined = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    this.#waiting = joined.subarray(length);
    return joined.subarray(0, length);
  }

  /** A zip's checksum is tested only at the end of a member. */
  async drain(): Promise<void> {
    for await (const _ of this.#chunks);
  }

  damaged(state: string): HotspotError {
    return failure(`${this.source.name} is ${state}`, 'Download or export the shapefile again.');
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }
}
