// Writes flat Parquet files in ways that hyparquet-writer does not: with pages of version 1, and with a dictionary that
// overflows into plain pages. The encoders are hyparquet-writer's.

import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { deltaBinaryPack, deltaByteArray, deltaLengthByteArray } from 'hyparquet-writer/src/delta.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { writePlain } from 'hyparquet-writer/src/plain.js';
import { writeByteStreamSplit } from 'hyparquet-writer/src/splitstream.js';
import { COMPRESSORS } from './compressors.js';

const PAR1 = 0x31524150;

const ENCODERS = {
  PLAIN(writer, values, { type, type_length }) {
    if (type !== 'INT96') return writePlain(writer, values, type, type_length);
    for (const bytes of values) writer.appendBytes(bytes);
  },
  DELTA_BINARY_PACKED: (writer, values, { type }) => deltaBinaryPack(writer, values, type),
  DELTA_LENGTH_BYTE_ARRAY: deltaLengthByteArray,
  DELTA_BYTE_ARRAY: deltaByteArray,
  BYTE_STREAM_SPLIT: (writer, values, { type, type_length }) => writeByteStreamSplit(writer, values, type, type_length),
};

function bytesFrom(write) {
  const writer = new ByteWriter();
  write(writer);
  return Buffer.from(writer.getBuffer());
}

function slices(values, length) {
  const count = Math.ceil(values.length / length);
  return Array.from({ length: count }, (_, index) => values.slice(index * length, (index + 1) * length));
}

const keyOf = (value) => (value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value);
const isDefined = (value) => value !== null;

/**
 * A column is a schema element with its stored `values`. It may also say how they are written: `codec`, `compress`,
 * `version`, `pageRows`, `dictionaryPages` (how many pages use a dictionary) and the `encoding` of the other pages.
 */
export function parquetFile(columns, { groupRows = Infinity, metadata = {} } = {}) {
  const rows = columns[0].values.length;
  const filled = columns.map((column) => ({ repetition_type: 'OPTIONAL', ...column }));
  return bytesFrom((writer) => {
    writer.appendUint32(PAR1);
    const groups = [];
    for (let start = 0; start < rows; start += groupRows) {
      const chunks = filled.map((column) => writeChunk(writer, column, column.values.slice(start, start + groupRows)));
      groups.push({ columns: chunks, total_byte_size: 0n, num_rows: chunks[0].meta_data.num_values });
    }
    writeMetadata(writer, {
      version: 2,
      schema: [{ name: 'root', num_children: columns.length }, ...filled],
      num_rows: BigInt(rows),
      row_groups: groups,
      key_value_metadata: Object.entries(metadata).map(([key, value]) => ({ key, value })),
    });
    writer.appendUint32(PAR1);
  });
}

function writeChunk(writer, column, values) {
  const { name, type, codec = 'SNAPPY', pageRows = values.length, dictionaryPages = 0, encoding = 'PLAIN' } = column;
  const compress = column.compress ?? COMPRESSORS[codec];
  const start = BigInt(writer.offset);
  const pages = slices(values, pageRows);
  const inDictionary = pages.slice(0, dictionaryPages).flat().filter(isDefined);
  const entries = [...new Map(inDictionary.map((value) => [keyOf(value), value])).values()];
  if (dictionaryPages > 0) {
    const plain = bytesFrom((page) => ENCODERS.PLAIN(page, entries, column));
    const header = {
      type: 'DICTIONARY_PAGE',
      dictionary_page_header: { num_values: entries.length, encoding: 'PLAIN' },
    };
    writePage(writer, header, plain.length, compress(plain));
  }

  const dataStart = BigInt(writer.offset);
  const indexOf = new Map(entries.map((value, index) => [keyOf(value), index]));
  for (const [index, page] of pages.entries()) {
    const defined = page.filter(isDefined);
    if (index < dictionaryPages) {
      writeDataPage(writer, column, page, 'RLE_DICTIONARY', indexBytes(defined, indexOf), compress);
    } else {
      const encoded = bytesFrom((bytes) => ENCODERS[encoding](bytes, defined, column));
      writeDataPage(writer, column, page, encoding, encoded, compress);
    }
  }
  const size = BigInt(writer.offset) - start;
  const meta_data = {
    type,
    codec,
    encodings: [encoding],
    path_in_schema: [name],
    num_values: BigInt(values.length),
    total_uncompressed_size: size,
    total_compressed_size: size,
    data_page_offset: dataStart,
    dictionary_page_offset: dictionaryPages > 0 ? start : undefined,
  };
  return { file_offset: start, meta_data };
}

function indexBytes(values, indexOf) {
  const indexWidth = 32 - Math.clz32(Math.max(indexOf.size - 1, 0));
  const indices = values.map((value) => indexOf.get(keyOf(value)));
  return bytesFrom((writer) => {
    writer.appendUint8(indexWidth);
    writeRleBitPackedHybrid(writer, indices, indexWidth);
  });
}

function writeDataPage(writer, { repetition_type, version = 1 }, values, encoding, encoded, compress) {
  const isOptional = repetition_type === 'OPTIONAL';
  const levels = bytesFrom(
    (bytes) => isOptional && writeRleBitPackedHybrid(bytes, values.map(isDefined).map(Number), 1),
  );
  const num_values = values.length;
  if (version === 1) {
    const page = Buffer.concat([
      bytesFrom((bytes) => isOptional && bytes.appendUint32(levels.length)),
      levels,
      encoded,
    ]);
    const data_page_header = {
      num_values,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    };
    writePage(writer, { type: 'DATA_PAGE', data_page_header }, page.length, compress(page));
    return;
  }
  const packed = compress(encoded);
  const data_page_header_v2 = {
    num_values,
    num_rows: num_values,
    num_nulls: num_values - values.filter(isDefined).length,
    encoding,
    definition_levels_byte_length: levels.length,
    repetition_levels_byte_length: 0,
    is_compressed: packed.length < encoded.length,
  };
  const body = Buffer.concat([levels, data_page_header_v2.is_compressed ? packed : encoded]);
  writePage(writer, { type: 'DATA_PAGE_V2', data_page_header_v2 }, levels.length + encoded.length, body);
}

function writePage(writer, header, uncompressed_page_size, body) {
  writePageHeader(writer, { ...header, uncompressed_page_size, compressed_page_size: body.length });
  writer.appendBytes(body);
}
