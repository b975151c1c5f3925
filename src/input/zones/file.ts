import { joined } from '../../base/arrays.js';
import { failure } from '../../base/errors.js';
import type { InputOptions } from '../columns/columns.js';
import { type Content, MOST_TEXT_BYTES, tooMuchText } from '../formats/format.js';
import { NoPolygons, type PolygonTable } from '../formats/polygons.js';
import { mentionsPolygon } from '../formats/wkt.js';
import { dataSources } from '../members.js';
import { readWhole, recognise, text } from '../recognise.js';
import { LineError, withFileAndLine } from '../rows/batch.js';
import { chunksOf } from '../sources/bytes.js';
import { Pipe } from '../sources/pipe.js';
import type { Source } from '../sources/source.js';
import type { Sources } from '../sources/sources.js';
import { convertToDegrees, readFeatures, type Warn, type ZoneFeature } from './features.js';
import { parseRectangles, type Rectangles } from './rectangles.js';
import { scanCorners } from './scanned.js';

/** Text is judged by this much of its start. */
const START_BYTES = 64 << 10;
const LINES_TESTED = 20;

/** What a path of zones holds: rectangles, or else features, which are in degrees. */
export interface ZoneFile {
  path: string;
  rectangles?: Rectangles;
  features: ZoneFeature[];
  /** Those that any feature has. */
  properties: string[];
}

/** One of a path's files. Text that is no table of polygons is left as `bytes`. */
interface Member {
  name: string;
  bytes?: Buffer;
  features?: ZoneFeature[];
  crs?: string;
}

/** Reads a file, or all the files that a path stands for. */
export async function readZoneFile(
  sources: Sources,
  path: string,
  options: InputOptions,
  warn: Warn,
): Promise<ZoneFile> {
  const members = await readMembers(sources, path, options);
  if (members.every(({ bytes }) => bytes)) {
    const lists: Rectangles[] = [];
    for (const { name, bytes } of members) lists.push(await rectanglesIn(name, bytes as Buffer));
    // `flatMap` would take a second over millions of them.
    const labels = ([] as string[]).concat(...lists.map((list) => list.labels));
    const corners = joined(lists.map((list) => list.corners));
    return { path, rectangles: { labels, corners }, features: [], properties: [] };
  }
  if (members.some(({ bytes }) => bytes)) {
    throw failure(`${path} holds both polygons and rectangles`, 'Give zones of one kind.');
  }

  for (const { name, features = [], crs } of members) {
    if (crs !== undefined) await convertToDegrees(name, features, crs, warn);
  }
  const features = members.flatMap((member) => member.features ?? []);
  const properties = new Set<string>();
  for (const feature of features) for (const name of Object.keys(feature.properties)) properties.add(name);
  return { path, features, properties: [...properties] };
}

/** Rectangles without their labels. A join may have millions, so the scanner reads them where it can. */
export async function readCorners(sources: Sources, path: string, options: InputOptions): Promise<Float64Array> {
  const corners: Float64Array[] = [];
  for (const { name, bytes } of await readMembers(sources, path, options)) {
    if (!bytes) {
      throw failure(
        `${path} holds polygons, and a join takes rectangles`,
        'To count points per polygon, use hotzoneanalysis.',
      );
    }
    corners.push(scanCorners(bytes) ?? (await rectanglesIn(name, bytes)).corners);
  }
  return joined(corners);
}

async function readMembers(sources: Sources, path: string, options: InputOptions): Promise<Member[]> {
  const columnsOf = (member: Source) => zoneColumns(member, options);
  const members: Member[] = [];
  for (const source of await dataSources(sources, path, { layer: options.layer, columnsOf, takesAnyNamed: false })) {
    members.push(await readMember(source, options));
  }
  return members;
}

async function readMember(source: Source, options: InputOptions): Promise<Member> {
  const { name } = source;
  const memberOf = async (table: PolygonTable) => ({
    name,
    features: await readFeatures(name, table),
    crs: table.crs(),
  });
  // Another task may want the same file.
  if (source instanceof Pipe) source.hold();
  const { format, content } = await recognise(source);
  if (content.gzip) await checkUnpackedSize(content);
  if (format !== text) {
    const reader = await format.load();
    if (reader.openPolygons) return memberOf(await reader.openPolygons(content, options));
    throw failure(`${name} is ${format.name}, which is read only for points`, 'Save the zones as CSV.');
  }

  const bytes = await readWhole(source);
  if (!(await isPolygonTable(bytes))) return { name, bytes };
  const { openPolygons } = await import('../formats/text/polygons.js');
  return memberOf(await openPolygons(name, bytes, options.encoding));
}

/** Unpacking is quick beside parsing, and holds nothing. */
async function checkUnpackedSize({ source, start }: Content): Promise<void> {
  const mayBeUtf16 = start.includes(0);
  let bytesLeft = MOST_TEXT_BYTES * (mayBeUtf16 ? 2 : 1);
  for await (const { length } of chunksOf(source, { gzip: true })) {
    bytesLeft -= length;
    if (bytesLeft < 0) throw tooMuchText(source.name);
  }
}

/** A table that has the corners of rectangles as well as polygons is read as rectangles. */
async function isPolygonTable(bytes: Buffer): Promise<boolean> {
  const start = bytes.toString('utf8', 0, START_BYTES);
  if (!mentionsPolygon(start)) return false;
  const wholeLines = bytes.length > START_BYTES ? start.slice(0, start.lastIndexOf('\n') + 1) : start;
  return wholeLines === '' || !(await areRectangles(Buffer.from(wholeLines)));
}

async function areRectangles(bytes: Buffer): Promise<boolean> {
  try {
    await parseRectangles(bytes);
    return true;
  } catch (error) {
    if (error instanceof LineError) return false;
    throw error;
  }
}

/** By which the members of an archive are compared. Nothing for a member that holds no zones. */
async function zoneColumns(member: Source, options: InputOptions): Promise<string | undefined> {
  try {
    const { name, bytes } = await readMember(member, options);
    // Two layers are seldom parts of one map. More often they are the same wards in different years.
    if (!bytes) return `polygons of ${name}`;
    // One line is enough, so that a file with a bad one is reported rather than passed over.
    const firstLines = bytes.toString('utf8', 0, START_BYTES).split(/[\r\n]+/, LINES_TESTED);
    for (const line of firstLines) {
      if (/\w/.test(line) && (await areRectangles(Buffer.from(line)))) return 'rectangles';
    }
    return undefined;
  } catch (error) {
    if (error instanceof NoPolygons) return undefined;
    throw error;
  }
}

async function rectanglesIn(name: string, bytes: Buffer): Promise<Rectangles> {
  try {
    return await parseRectangles(bytes);
  } catch (error) {
    throw withFileAndLine(error, name);
  }
}
