// Finds where each JSON value in a stream of bytes ends. Whether it is valid is left to `JSON.parse`.

import { checkpoint } from '../../../base/checkpoint.js';
import { failure, type HotspotError } from '../../../base/errors.js';

const DEEPEST_NESTING = 200;

const LF = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
/** With the record separator. */
const BLANKS = new Set(Buffer.from(' \t\r\n\x1e'));
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** By byte: 1 for those that can matter inside a list or an object. */
const IS_MARK = Uint8Array.from({ length: 256 }, (_, byte) => Number('\n"\\[]{}'.includes(String.fromCharCode(byte))));

/** Or `last`. Most bytes pass through this loop alone, which is short enough to be optimised at once. */
function nextMark(buffer: Buffer, from: number, last: number): number {
  let at = from;
  while (at < last && IS_MARK[buffer[at]] === 0) at++;
  return at;
}

/** How far a value has been scanned. */
interface Scan {
  length: number;
  lines: number;
  depth: number;
  inString: boolean;
}

/** Whole values. Their bytes last until more are read. */
interface Piece {
  bytes: Buffer;
  lines: number;
}

export class JsonSplitter {
  /** Of the next byte. */
  line = 1;
  #buffer = Buffer.alloc(0);
  /** What has arrived and is not yet taken lies between these. */
  #start = 0;
  #end = 0;
  #bytesArrived = 0;
  /** How many lists and objects the next byte is inside. */
  #depth = 0;

  constructor(
    private readonly name: string,
    private readonly chunks: AsyncIterator<Buffer>,
  ) {}

  get bytesTaken(): number {
    return this.#bytesArrived - (this.#end - this.#start);
  }

  async skipByteOrderMark(): Promise<void> {
    const { length } = BYTE_ORDER_MARK;
    while (this.#end - this.#start < length) if (!(await this.#fill())) return;
    if (BYTE_ORDER_MARK.equals(this.#buffer.subarray(this.#start, this.#start + length))) this.#start += length;
  }

  /** The next character that is not blank, without taking it. Nothing at the end. */
  async peek(): Promise<string | undefined> {
    do {
      for (; this.#start < this.#end; this.#start++) {
        const byte = this.#buffer[this.#start];
        if (!BLANKS.has(byte)) return String.fromCharCode(byte);
        if (byte === LF) this.line++;
      }
    } while (await this.#fill());
    return undefined;
  }

  /** Some of the bytes that have arrived and are not yet taken. */
  ahead(most: number): string {
    return this.#buffer.toString('latin1', this.#start, Math.min(this.#end, this.#start + most));
  }

  /** Takes the character that `peek` gave. */
  skip(): void {
    const byte = this.#buffer[this.#start++];
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.#depth++;
    if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.#depth--;
  }

  /** Takes the value that `peek` found, unless it is too long. Its bytes last until the next call. */
  async value(mostBytes: number): Promise<Buffer | undefined> {
    const piece = await this.peekValue(mostBytes);
    if (piece) this.take(piece);
    return piece?.bytes;
  }

  async peekValue(mostBytes: number): Promise<Piece | undefined> {
    const scan: Scan = { length: 0, lines: 0, depth: 0, inString: false };
    while (!this.#scanToEnd(scan, this.#end)) {
      if (scan.length > mostBytes) return undefined;
      if (!(await this.#fill())) throw this.invalid('the file ends before this value does');
    }
    return scan.length > mostBytes ? undefined : this.#pieceOf(scan);
  }

  /** The items of a list from the one that `peek` found, as far as they have arrived and end within `mostBytes`. */
  peekItems(mostBytes: number): Piece {
    const end = Math.min(this.#end, this.#start + mostBytes);
    const scan: Scan = { length: 0, lines: 0, depth: 0, inString: false };
    const whole = { length: 0, lines: 0 };
    while (this.#scanToEnd(scan, end)) {
      whole.length = scan.length;
      whole.lines = scan.lines;
      if (this.#scanBlanks(scan, end) !== COMMA) break;
      scan.length++;
      this.#scanBlanks(scan, end);
    }
    return this.#pieceOf(whole);
  }

  take({ bytes, lines }: Piece): void {
    this.#start += bytes.length;
    this.line += lines;
  }

  invalid(reason: string, line = this.line): HotspotError {
    return failure(`${this.name}:${line}: not valid JSON: ${reason}`, 'Mend it, or export it again.');
  }

  #pieceOf({ length, lines }: Pick<Scan, 'length' | 'lines'>): Piece {
    return { bytes: this.#buffer.subarray(this.#start, this.#start + length), lines };
  }

  /** Gives the byte that follows them, if there is one before `end`. */
  #scanBlanks(scan: Scan, end: number): number | undefined {
    for (; this.#start + scan.length < end; scan.length++) {
      const byte = this.#buffer[this.#start + scan.length];
      if (byte > SPACE) return byte;
      if (byte === LF) scan.lines++;
    }
    return undefined;
  }

  /** Goes on from where `scan` stopped. False if the value goes on past `end`. */
  #scanToEnd(scan: Scan, end: number): boolean {
    const buffer = this.#buffer;
    const deepest = DEEPEST_NESTING - this.#depth;
    let { lines, depth, inString } = scan;
    let at = this.#start + scan.length;
    let isWhole = false;
    while (at < end && !isWhole) {
      if (depth > 0) at = nextMark(buffer, at, end - 1);
      const byte = buffer[at++];
      if (inString) {
        if (byte === BACKSLASH) at++;
        else if (byte === LF) throw this.invalid('the line ends inside quotes', this.line + lines);
        else if (byte === QUOTE) {
          inString = false;
          isWhole = depth === 0;
        }
      } else if (byte === QUOTE) {
        inString = true;
      } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        depth++;
        if (depth > deepest) throw this.#tooDeep(this.line + lines);
      } else if (depth === 0) {
        // A number or a word, which ends before whatever follows it.
        isWhole = byte <= SPACE || byte === COMMA || byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
        if (isWhole) at--;
      } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        depth--;
        isWhole = depth === 0;
      } else if (byte === LF) {
        lines++;
      }
    }
    scan.length = at - this.#start;
    scan.lines = lines;
    scan.depth = depth;
    scan.inString = inString;
    return isWhole;
  }

  #tooDeep(line: number): HotspotError {
    return failure(
      `${this.name}:${line}: the JSON is nested more than ${DEEPEST_NESTING} deep`,
      'Remove the nested value, or export the file again.',
    );
  }

  /** False at the end of the input. */
  async #fill(): Promise<boolean> {
    await checkpoint();
    const { done, value: chunk } = await this.chunks.next();
    if (done) return false;
    if (this.#end + chunk.length > this.#buffer.length) this.#makeRoom(chunk.length);
    this.#end += chunk.copy(this.#buffer, this.#end);
    this.#bytesArrived += chunk.length;
    return true;
  }

  /** Leaves at least half of the buffer free, so that a long value is not copied once for every chunk. */
  #makeRoom(bytes: number): void {
    const size = 2 * (this.#end - this.#start + bytes);
    const buffer = size > this.#buffer.length ? Buffer.allocUnsafe(size) : this.#buffer;
    this.#end = this.#buffer.copy(buffer, 0, this.#start, this.#end);
    this.#start = 0;
    this.#buffer = buffer;
  }
}
