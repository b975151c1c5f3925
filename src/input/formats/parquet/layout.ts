// Where a file's values lie. Threads are given this, so that the footer is decoded only once.

import type { CompressionCodec } from 'hyparquet';
import type { ParquetColumn } from './schema.js';

/** The pages of one leaf in one row group. */
export interface ColumnChunk {
  start: number;
  end: number;
  codec: CompressionCodec;
  /** Values and nulls. Outside lists, there is one for each row. */
  entries: number;
  /** As far as the file's statistics tell. */
  isAllNull: boolean;
}

export interface RowGroup {
  rows: number;
  /** By the leaf's index. */
  chunks: Record<number, ColumnChunk>;
}

/** It has only the columns that are read. */
export interface ParquetLayout {
  columns: Record<number, ParquetColumn>;
  rowGroups: RowGroup[];
  rows: number;
}
