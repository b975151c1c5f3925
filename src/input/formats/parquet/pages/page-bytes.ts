import type { Pieces } from '../codecs/packed.js';
import { checkBytesHeld } from '../problems.js';

const LEAST_CAPACITY = 1 << 10;
const NO_BYTES = Buffer.alloc(0);

/** The unread bytes of a page, from `at` on. One writer makes pages of 100 MB, so it holds only what is asked for. */
export class PageBytes {
  bytes = NO_BYTES;
  view = new DataView(NO_BYTES.buffer, 0, 0);
  at = 0;
  #end = 0;
  #pieces: Pieces | undefined;

  start(pieces: Pieces): void {
    this.close();
    this.#pieces = pieces;
  }

  /** Starts on a copy of some bytes. */
  hold(bytes: Uint8Array): void {
    this.close();
    this.#append(bytes);
  }

  /** Makes sure of so many bytes after `at`. This may move them, and change `at`, `bytes` and `view`. */
  need(count: number): void {
    if (this.#end - this.at >= count) return;
    checkBytesHeld(count, 'values');
    while (this.#end - this.at < count) {
      if (!this.#pull()) throw new Error('a page ends before its values do');
    }
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++];
  }

  uint32(): number {
    this.need(4);
    this.at += 4;
    return this.view.getUint32(this.at - 4, true);
  }

  /** Valid until more bytes are needed. */
  take(count: number): Buffer {
    this.need(count);
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  takeRest(): Buffer {
    while (this.#pull()) checkBytesHeld(this.#end - this.at, 'a page');
    return this.take(this.#end - this.at);
  }

  /** Unpacks to the end, where a codec checks its lengths and sums. What is held stays as it is. */
  finish(): void {
    while (this.#pieces?.next().done === false);
  }

  close(): void {
    this.#pieces?.return();
    this.#pieces = undefined;
    this.at = 0;
    this.#end = 0;
  }

  #pull(): boolean {
    const piece = this.#pieces?.next().value;
    if (piece) this.#append(piece);
    return piece !== undefined;
  }

  #append(piece: Uint8Array): void {
    const held = this.#end - this.at;
    const needed = held + piece.length;
    if (needed > this.bytes.length) {
      const larger = Buffer.alloc(Math.max(needed, LEAST_CAPACITY, 2 * this.bytes.length));
      this.bytes.copy(larger, 0, this.at, this.#end);
      this.bytes = larger;
      this.view = new DataView(larger.buffer, larger.byteOffset, larger.length);
    } else if (this.at > 0) {
      this.bytes.copyWithin(0, this.at, this.#end);
    }
    this.bytes.set(piece, held);
    this.at = 0;
    this.#end = held + piece.length;
  }
}
