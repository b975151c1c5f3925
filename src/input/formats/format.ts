// What every file format provides, and what their readers share: encodings, `--layer`, and limits of size. Nothing
// outside a format's own folder knows which format a file has.

import { failure, type HotspotError } from '../../base/errors.js';
import { listed, quoted, shellWord } from '../../base/phrases.js';
import type { Columns, InputOptions, Needs } from '../columns/columns.js';
import type { Findings } from '../columns/find-columns.js';
import type { Conversion } from '../crs/conversion.js';
import type { RawBatch } from '../rows/batch.js';
import type { Head } from '../sources/bytes.js';
import { Pipe } from '../sources/pipe.js';
import { type Source, ZipMember } from '../sources/source.js';
import type { PolygonTable } from './polygons.js';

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
  openPolygons?(content: Content, options: InputOptions): PolygonTable | Promise<PolygonTable>;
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

/**
 * The encoding to convert a file from, if any. UTF-16 goes before what the user stated. It shows by a byte order mark,
 * or by zeros beside the first `asciiCharacters` characters.
 */
export function encodingToConvert(start: Buffer, asciiCharacters: number, stated?: string): string | undefined {
  const text = start.toString('latin1', 0, Math.max(4, 2 * asciiCharacters));
  const startsWithAscii = (characters: RegExp) => (characters.exec(text)?.[0].length ?? 0) >= 2 * asciiCharacters;
  if (/^\xff\xfe(?!\0\0)/.test(text) || startsWithAscii(/^([\t-~]\0)+/)) return 'utf-16le';
  if (/^\xfe\xff/.test(text) || startsWithAscii(/^(\0[\t-~])+/)) return 'utf-16be';
  return stated === 'utf-8' ? undefined : stated;
}

export function isKml(start: Buffer): boolean {
  return /^(\xef\xbb\xbf)?\s*(<[?!].*)?<(\w+:)?kml[\s>]/s.test(start.toString('latin1'));
}

// `--layer`: which of a file's sheets, layers or members is meant.

const MOST_LISTED = 40;

/** `book.xlsx/2019` names a member of a zip, and a sheet in it. */
export function layerNamed<Layer extends { name: string }>(layers: Layer[], wanted?: string): Layer | undefined {
  if (wanted === undefined) return undefined;
  const spellings = [wanted, wanted.slice(wanted.lastIndexOf('/') + 1)].map((name) => name.toLowerCase());
  const exact = layers.find(({ name }) => name === wanted);
  return exact ?? layers.find(({ name }) => spellings.includes(name.trim().toLowerCase()));
}

/** `what` is such as `sheets`. */
export function whichLayer(file: string, what: string, names: string[], wanted: string | undefined): HotspotError {
  const choices = listed(names.map(quoted), MOST_LISTED);
  const cause =
    wanted === undefined
      ? `${file} has several ${what}`
      : `${file}: --layer ${quoted(wanted)} is not one of its ${what}`;
  return failure(`${cause}: ${choices}`, `Pick one, as in --layer ${shellWord(names[0])}`);
}

// The limits on files that are held in memory.

const MOST_HELD_BYTES = 2 ** 30;
/** Text may become one string, and V8's longest is twice this. */
export const MOST_TEXT_BYTES = 256 << 20;

const CUT_DOWN = 'Keep only the zones that you need, or simplify them, as with ogr2ogr -simplify.';

/** `what` is such as `a GeoPackage`. A pipe's size is not known beforehand, so it passes. */
export function checkHeldBytes(source: Source, what: string, remedy = CUT_DOWN): void {
  if (source instanceof ZipMember) checkSize(source.name, source.entry.size, what, remedy);
  if (!(source instanceof Pipe)) checkSize(source.name, source.size, what, remedy);
}

export function checkSize(name: string, bytes: number, what: string, remedy = CUT_DOWN): void {
  if (bytes <= MOST_HELD_BYTES) return;
  throw failure(`${name} is over 1 GiB, the limit for ${what}, which is held in memory`, remedy);
}

export function tooMuchText(name: string): HotspotError {
  return failure(
    `${name} is over 256 MiB, too large to hold in memory`,
    'Check the order of the arguments: points come first.',
  );
}
