// Walks through the pages of a leaf's column chunks, a batch of entries at a time.

import type { DataPageHeader, Encoding, PageHeader } from 'hyparquet';
import { MOST_POINTS } from '../../../analysis/geometry/points.js';
import { type Packed, unpack } from './codecs.js';
import { HybridDecoder, Levels, toPlain } from './encodings.js';
import { checkBytesHeld, type SeekableFile, Unsupported } from './file.js';
import type { ColumnChunk } from './footer.js';
import { checkedCount, LENGTH_BYTES, PageBytes, type PlainValues, pageAt, takePlain } from './pages.js';
import type { Leaf } from './schema.js';

export const BATCH_ROWS = MOST_POINTS;

type DataPageHeaderV2 = NonNullable<PageHeader['data_page_header_v2']>;

/** Some entries of one page. It is valid until the next are taken. */
export interface Entries {
  count: number;
  /** How many are not null. */
  defined: number;
  /** The defined values in order, or else the dictionary that `indices` points into for each of them. */
  values: PlainValues;
  indices: Int32Array | undefined;
  /** Missing where all are the leaf's most. */
  definitions: Int32Array | undefined;
  repetitions: Int32Array | undefined;
}

/** Booleans are read as indices into these. */
function falseAndTrue(): PlainValues {
  const page = new PageBytes();
  page.hold(Uint8Array.of(0, 1));
  return takePlain(page, 1, 2, new Int32Array());
}

export class LeafReader {
  readonly #page = new PageBytes();
  readonly #dictionaryPage = new PageBytes();
  readonly #indexRuns = new HybridDecoder(this.#page);
  readonly #definitions: Levels;
  readonly #repetitions: Levels;
  /** A batch's dictionary indices, or the ends of its plain values. */
  readonly #numbers = new Int32Array(BATCH_ROWS);
  #file!: SeekableFile;
  #chunk!: ColumnChunk;
  #nextPageStart = 0;
  #leftInChunk = 0;
  #leftInPage = 0;
  #chunkDictionary: PlainValues | undefined;
  /** Missing in a plain page, such as follows a dictionary that grew too large. */
  #pageDictionary: PlainValues | undefined;

  constructor(private readonly leaf: Leaf) {
    this.#definitions = new Levels(leaf.mostDefinition, BATCH_ROWS);
    this.#repetitions = new Levels(leaf.mostRepetition, BATCH_ROWS);
  }

  start(file: SeekableFile, chunk: ColumnChunk): void {
    this.#file = file;
    this.#chunk = chunk;
    this.#nextPageStart = chunk.start;
    this.#leftInChunk = chunk.entries;
    this.#leftInPage = 0;
    this.#chunkDictionary = undefined;
  }

  /** How many entries can be taken at once. It is 0 only at the end of the chunk. */
  available(): number {
    while (this.#leftInPage === 0 && this.#leftInChunk > 0) this.#startNextPage();
    return Math.min(this.#leftInPage, BATCH_ROWS);
  }

  take(count: number): Entries {
    const repetitions = this.#repetitions.read(count) < count ? this.#repetitions.levels : undefined;
    const defined = this.#definitions.read(count);
    const definitions = defined < count ? this.#definitions.levels : undefined;
    const indices = this.#pageDictionary && this.#numbers;
    if (indices) this.#indexRuns.read(indices, defined);
    const values = this.#pageDictionary ?? takePlain(this.#page, this.leaf.width, defined, this.#numbers);
    this.#leftInChunk -= count;
    this.#leftInPage -= count;
    if (this.#leftInPage === 0) this.#page.finish();
    return { count, defined, values, indices, definitions, repetitions };
  }

  close(): void {
    this.#page.close();
    this.#dictionaryPage.close();
  }

  #startNextPage(): void {
    const { header, body } = pageAt(this.#file, this.#nextPageStart, this.#chunk.end);
    this.#nextPageStart = body.start + body.length;
    const { type, dictionary_page_header: dictionary, data_page_header: v1, data_page_header_v2: v2 } = header;
    if (type === 'DICTIONARY_PAGE' && dictionary) this.#readDictionary(body, dictionary.num_values);
    else if (type === 'DATA_PAGE' && v1) this.#startVersion1(body, v1);
    else if (type === 'DATA_PAGE_V2' && v2) this.#startVersion2(body, v2);
    else if (type !== 'INDEX_PAGE') throw new Error('a page is of no known type');
  }

  #readDictionary(body: Packed, count: number): void {
    const { width } = this.leaf;
    checkBytesHeld(body.unpackedLength, 'a dictionary');
    const page = this.#dictionaryPage;
    page.start(unpack(this.#chunk.codec, body));
    page.need(body.unpackedLength);
    page.finish();
    checkedCount(count, body.unpackedLength / (width || LENGTH_BYTES));
    this.#chunkDictionary = takePlain(page, width, count, new Int32Array(width > 0 ? 0 : count));
  }

  /** The levels are compressed with the values, each kind after its length. */
  #startVersion1(body: Packed, header: DataPageHeader): void {
    const page = this.#page;
    page.start(unpack(this.#chunk.codec, body));
    const startLevels = (levels: Levels, encoding: Encoding) => {
      if (levels.most === 0) return;
      if (encoding === 'BIT_PACKED') throw new Unsupported('has levels in BIT_PACKED encoding');
      levels.start(page.take(checkedCount(page.uint32(), body.unpackedLength)));
    };
    startLevels(this.#repetitions, header.repetition_level_encoding);
    startLevels(this.#definitions, header.definition_level_encoding);
    this.#startValues(header);
  }

  /** The levels come first, and are never compressed. */
  #startVersion2(body: Packed, header: DataPageHeaderV2): void {
    const repetitionBytes = checkedCount(header.repetition_levels_byte_length);
    const definitionBytes = checkedCount(header.definition_levels_byte_length);
    const levelBytes = checkedCount(repetitionBytes + definitionBytes, Math.min(body.length, body.unpackedLength));
    checkBytesHeld(levelBytes, 'a page');
    const levels = this.#file.read(body.start, levelBytes);
    this.#repetitions.start(levels.subarray(0, repetitionBytes));
    this.#definitions.start(levels.subarray(repetitionBytes));

    const values = {
      file: this.#file,
      start: body.start + levelBytes,
      length: body.length - levelBytes,
      unpackedLength: body.unpackedLength - levelBytes,
    };
    this.#page.start(unpack(header.is_compressed ? this.#chunk.codec : 'UNCOMPRESSED', values));
    this.#startValues(header);
  }

  #startValues({ num_values: count, encoding }: DataPageHeader | DataPageHeaderV2): void {
    const page = this.#page;
    this.#leftInPage = checkedCount(count, this.#leftInChunk);
    this.#pageDictionary = undefined;
    if (!this.#hasValues()) return;

    if (this.leaf.physical === 'BOOLEAN') {
      this.#startBooleans(encoding);
    } else if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
      if (!this.#chunkDictionary) throw new Error('a page lacks its dictionary');
      this.#pageDictionary = this.#chunkDictionary;
      this.#indexRuns.start(page.byte());
    } else if (encoding !== 'PLAIN') {
      page.hold(toPlain(page.takeRest(), encoding, this.leaf, this.#countValues()));
    }
  }

  #startBooleans(encoding: Encoding): void {
    this.#pageDictionary = falseAndTrue();
    if (encoding === 'PLAIN') {
      this.#indexRuns.startBits();
    } else if (encoding === 'RLE') {
      this.#page.take(LENGTH_BYTES);
      this.#indexRuns.start(1);
    } else {
      throw new Unsupported(`has booleans in ${encoding} encoding`);
    }
  }

  /** A page of nulls may lack even the header of its encoding. */
  #hasValues(): boolean {
    return this.#countValues(1) > 0;
  }

  /** Of the page that is being started. It stops once it has found `enough`. */
  #countValues(enough = Number.POSITIVE_INFINITY): number {
    let found = 0;
    for (let left = this.#leftInPage; left > 0 && found < enough; left -= BATCH_ROWS) {
      found += this.#definitions.read(Math.min(left, BATCH_ROWS));
    }
    this.#definitions.rewind();
    return found;
  }
}
