import type { FileMetaData, RowGroup as RowGroupMetadata } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import type { SeekableFile } from './file.js';
import type { ColumnChunk, ParquetLayout, RowGroup } from './layout.js';
import { checkBytesHeld, Unsupported } from './problems.js';
import { columnsOf, type Leaf, type ParquetColumn } from './schema.js';
import { startsWithStruct } from './thrift.js';

/** The length of the metadata, and `PAR1`. */
const TRAILER_BYTES = 8;

export interface Footer {
  metadata: FileMetaData;
  columns: ParquetColumn[];
}

export function readFooter(file: Pick<SeekableFile, 'size' | 'read'>): Footer {
  const trailer = file.read(file.size - TRAILER_BYTES, TRAILER_BYTES);
  if (trailer.toString('latin1', 4) !== 'PAR1') throw new Error('it does not end in PAR1');
  const length = trailer.readUInt32LE() + TRAILER_BYTES;
  if (length > file.size) throw new Error('its footer is longer than itself');
  checkBytesHeld(length, 'a footer');
  const bytes = file.read(file.size - length, length);
  if (!startsWithStruct(bytes)) throw new Error('its footer is incomplete');
  const metadata = parquetMetadata(bytes, { geoparquet: false });
  return { metadata, columns: columnsOf(parquetSchema(metadata)) };
}

/** Row groups without rows are left out. */
export function layoutOf({ metadata, columns }: Footer, wanted: number[]): ParquetLayout {
  const leaves = wanted.flatMap((column) => columns[column].leaves);
  const rowGroups = metadata.row_groups.map((group) => locateGroup(group, leaves)).filter(({ rows }) => rows > 0);
  return {
    columns: Object.fromEntries(wanted.map((column) => [column, columns[column]])),
    rowGroups,
    rows: rowGroups.reduce((sum, { rows }) => sum + rows, 0),
  };
}

function locateGroup(group: RowGroupMetadata, leaves: Leaf[]): RowGroup {
  const rows = Number(group.num_rows);
  if (!Number.isSafeInteger(rows) || rows < 0) throw new Error('a row group has no number of rows');
  return { rows, chunks: Object.fromEntries(leaves.map((leaf) => [leaf.index, locateChunk(group, leaf)])) };
}

function locateChunk(group: RowGroupMetadata, leaf: Leaf): ColumnChunk {
  const { file_path: elsewhere, meta_data: chunk } = group.columns[leaf.index] ?? {};
  if (elsewhere) throw new Unsupported('keeps its rows in other files');
  if (chunk?.type !== leaf.physical) throw new Error('a row group does not fit the schema');
  const entries = Number(chunk.num_values);
  const rows = Number(group.num_rows);
  const fitsRows = leaf.mostRepetition > 0 ? entries >= rows : entries === rows;
  if (!fitsRows) throw new Error('a column is not as long as its row group');
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = start + Number(chunk.total_compressed_size);
  return { start, end, codec: chunk.codec, entries, isAllNull: chunk.statistics?.null_count === chunk.num_values };
}
