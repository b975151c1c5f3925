// What every file format provides. Nothing outside a format's own folder knows which format a file has.

import type { Columns, InputOptions, Needs } from '../columns/columns.js';
import type { Findings } from '../columns/find-columns.js';
import type { Conversion } from '../crs/conversion.js';
import type { RawBatch } from '../rows/batch.js';
import type { Head } from '../sources/bytes.js';
import type { Source } from '../sources/source.js';
import type { PolygonLayer } from '../zones/layer.js';

export interface Format {
  /** As messages call it. It also tells a thread which format a file has. */
  name: string;
  /** By a file's first bytes, never by its name. */
  recognise(start: Buffer): boolean;
  /** Whether it is read from start to end, and so can be read out of gzip. */
  isSequential: boolean;
  /** A format's libraries are loaded only when a run meets it. */
  load(): Promise<FormatReader>;
}

/** `Layout` is whatever the format has to remember about a file. It is sent to threads, so it is plain data. */
export interface FormatReader<Layout = unknown> {
  /** Samples the first rows to find the columns. Gives nothing for a file without rows. */
  inspect(content: Content, options: InputOptions, needs: Needs): Promise<Inspection<Layout> | undefined>;
  /** The offsets at which further parts of about `partBytes` can start, ascending. */
  divide(file: PointFile<Layout>, partBytes: number): number[];
  read(part: Part<Layout>, chunkBytes?: number): AsyncIterable<RawBatch>;
  /** The polygons of a file of zones, in the file's own coordinates, if the format can hold any. */
  readPolygons?(content: Content, options: InputOptions): Promise<PolygonLayer>;
  /** All of a file that is held in memory, such as an answer, if the format is text. */
  readAsText?(content: Content, mostBytes: number): Promise<Head>;
}

/** A source, and its first bytes once any gzip is undone. */
export interface Content {
  source: Source;
  gzip: boolean;
  start: Buffer;
}

interface Storage<Layout> {
  layout: Layout;
  /** The offset of the first row, in the format's own unit, and the line by which messages know that row. */
  start: number;
  firstLine: number;
  /** The coordinate system that the file states for its geometry: an EPSG code, a PROJ string, WKT or PROJJSON. */
  crs?: string;
  /** A byte that has to be unpacked is worth several plain ones, when deciding how many threads to start. */
  isCompressed: boolean;
  /** Whether the bytes of its batches add up to the size of the file, so that progress can be a share. */
  knowsSize: boolean;
}

export interface Inspection<Layout> extends Storage<Layout> {
  findings: Findings;
  /** Such as `gzip, utf-8 text, delimiter ";"`. */
  description: string;
}

/** All that a thread needs to read a file. */
export interface PointFile<Layout = unknown> extends Storage<Layout> {
  format: Format['name'];
  source: Source;
  columns: Columns;
  /** Set where the points have to be converted to degrees. */
  conversion?: Conversion;
}

/** A file as the user is told about it. */
export interface FileReport extends Findings {
  name: string;
  description: string;
  /** The coordinate system, where one is stated. */
  system?: { name: string; isConverted: boolean };
}

/** The rows from one offset up to another. `to` is infinite in a file's last part. */
export interface Part<Layout = unknown> {
  file: PointFile<Layout>;
  from: number;
  to: number;
  /** Set in a file's first part. */
  firstLine?: number;
}

/** Thrown by `read` where a part ends inside a record, which shows that `divide` guessed wrongly. */
export class BoundaryInsideRecord extends Error {}
