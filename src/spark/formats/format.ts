// What a file format provides to be read on Spark. Nothing outside a format's own folder knows which format a file has.

import type { PointRequest } from '../../engine/engine.js';
import type { Findings } from '../../input/columns/find-columns.js';
import type { FileReport, Format } from '../../input/formats/format.js';
import type { Session } from '../connect/session.js';
import type { Bind } from '../sql/query.js';
import type { Rows } from '../sql/rows.js';
import type { ListedFile } from './list-files.js';
import type { FileHead } from './text-records.js';

/** `Layout` is whatever the format has to remember about a file. It is compared as JSON, so it is plain data. */
export interface SparkFormat<Layout = unknown> {
  /** The same format in the embedded engine, which names it and recognises its files. */
  embedded: Format;
  /** Samples the first rows to find the columns. Gives nothing for a file without rows. */
  inspect(session: Session, content: Content, request: PointRequest): Promise<Inspection<Layout> | undefined>;
  /** The rows of files that have one layout. */
  openRows(session: Session, paths: string[], layout: Layout): Promise<RowsWriter>;
  /** A layout under which the first rows come first, where the file's own does not promise that. */
  previewLayout?(layout: Layout): Layout;
  /** Needed where rows can show symptoms. Gives the layout with which to read the file again, if it has to be. */
  reviseLayout?(session: Session, file: ClusterFile<Layout>, symptoms: Symptoms): Promise<Layout | undefined>;
}

/** A file, and its start. */
export interface Content {
  file: ListedFile;
  head: FileHead;
}

export interface Inspection<Layout> {
  findings: Findings;
  /** Such as `text, delimiter ";"`. */
  description: string;
  /** The coordinate system that the file states for its geometry. */
  crs?: string;
  layout: Layout;
}

/** All that is needed to have Spark read a file. */
export interface ClusterFile<Layout = unknown> extends ListedFile, FileReport {
  format: SparkFormat<Layout>;
  layout: Layout;
}

/** Starts a query on the rows, within the statement that `bind` belongs to. */
export type RowsWriter = (bind: Bind) => Rows;

/** Signs, from reading all of a file, that the layout found in its first rows does not hold throughout. */
export interface Symptoms {
  hasShortRow: boolean;
  hasOpenQuote: boolean;
}
