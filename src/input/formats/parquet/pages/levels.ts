import { bitWidthOf, HybridDecoder } from './hybrid.js';
import { PageBytes } from './page-bytes.js';

/** A page's definition or repetition levels. They come before all of its values, so they are held apart. */
export class Levels {
  /** Of the entries last read, unless all of those are `most`. */
  readonly levels: Int32Array;
  readonly #bytes = new PageBytes();
  readonly #runs = new HybridDecoder(this.#bytes);

  constructor(
    readonly most: number,
    capacity: number,
  ) {
    this.levels = new Int32Array(most > 0 ? capacity : 0);
  }

  start(bytes: Uint8Array): void {
    this.#bytes.hold(bytes);
    this.rewind();
  }

  rewind(): void {
    this.#bytes.at = 0;
    this.#runs.start(bitWidthOf(this.most));
  }

  /** Reads the next levels, and returns how many of them are `most`. */
  read(count: number): number {
    if (this.most === 0 || this.#runs.skipRepeats(this.most, count)) return count;
    const { levels, most } = this;
    this.#runs.read(levels, count);
    let found = 0;
    for (let i = 0; i < count; i++) {
      if (levels[i] >>> 0 > most) throw new Error('a page has a level that its column cannot have');
      found += Number(levels[i] === most);
    }
    return found;
  }
}
