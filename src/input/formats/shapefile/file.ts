// The files of a shapefile, read side by side.

import { failure } from '../../../base/errors.js';
import { grouped } from '../../../base/phrases.js';
import { readHead, UNPACKED } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import { sidecarOf } from '../../sources/sidecars.js';
import { type Source, ZipMember } from '../../sources/source.js';
import { ByteStream } from './byte-stream.js';
import { type DbfHeader, encodingInCpg, isDeleted, readDbfHeader } from './dbf.js';
import { kindOf } from './shapes.js';

const HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
const INDEX_ENTRY_BYTES = 8;
const MOST_SHAPE_BYTES = 256 << 20;
const MOST_TEXT_BYTES = 64 << 10;
const BATCH_BYTES = 256 << 10;

export interface ShapeRecord {
  shape: Buffer;
  attributes: Buffer;
}

interface OpenShapefile {
  /** Such as `POLYGON`. */
  kind: string;
  crs?: string;
  table: DbfHeader;
  /** Some at a time, with nothing in the place of a deleted one. */
  records: AsyncIterable<(ShapeRecord | undefined)[]>;
  close(): Promise<void>;
}

export async function openShapefile(source: Source, statedEncoding?: string): Promise<OpenShapefile> {
  const shp = new ByteStream(source);
  const dbf = new ByteStream(dbfOf(source));
  const indexFile = sidecarOf(source, 'shx');
  const shx = indexFile && new ByteStream(indexFile);
  const close = async () => {
    for (const stream of [shp, dbf, shx]) await stream?.close();
  };
  try {
    if (/\.shx$/i.test(source.name)) throw failure(`${source.name} is the index of a shapefile`, 'Give the .shp.');
    const header = await shp.take(HEADER_BYTES);
    const cpg = sidecarOf(source, 'cpg');
    const encoding = cpg && encodingInCpg(cpg.name, await textOf(cpg));
    const table = await readDbfHeader(dbf, encoding, statedEncoding);
    const prj = sidecarOf(source, 'prj');
    const crs = (prj && (await textOf(prj))) || undefined;
    const records = readRecords(shp, shx, dbf, lengthIn(header), table);
    return { kind: kindOf(header.readInt32LE(32)), crs, table, records, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function dbfOf(source: Source): Source {
  const dbf = sidecarOf(source, 'dbf');
  if (dbf) return dbf;
  const isPiped = source instanceof Pipe && !(source instanceof ZipMember);
  throw failure(
    `${source.name} is a shapefile without its .dbf, which holds the columns`,
    isPiped ? 'Give its path, or pipe in a zip of all its files.' : 'Put the .dbf of the same name beside it.',
  );
}

async function textOf(source: Source): Promise<string> {
  const { bytes } = await readHead(source, UNPACKED, MOST_TEXT_BYTES);
  return bytes.toString().replaceAll('\0', '').trim();
}

/** Lengths and offsets count words of two bytes. */
function lengthIn(header: Buffer): number {
  return 2 * header.readUInt32BE(24);
}

/** An editor may leave dead bytes between shapes, which only the .shx tells from live ones. */
async function* readRecords(
  shp: ByteStream,
  shx: ByteStream | undefined,
  dbf: ByteStream,
  shpBytes: number,
  { recordCount, recordBytes }: DbfHeader,
): AsyncGenerator<(ShapeRecord | undefined)[]> {
  const mismatch = () => shp.damaged(`at odds with its .dbf: it does not have ${grouped(recordCount)} shapes`);
  const indexBytes = HEADER_BYTES + INDEX_ENTRY_BYTES * recordCount;
  if (shx && lengthIn(await shx.take(HEADER_BYTES)) !== indexBytes) throw mismatch();

  let position = HEADER_BYTES;
  let batch: (ShapeRecord | undefined)[] = [];
  let batchBytes = 0;
  for (let record = 0; record < recordCount; record++) {
    if (shx) {
      const entry = shx.takeWaiting(INDEX_ENTRY_BYTES) ?? (await shx.take(INDEX_ENTRY_BYTES));
      const gap = 2 * entry.readUInt32BE(0) - position;
      if (gap < 0 || gap > MOST_SHAPE_BYTES) throw outOfOrder(shp.source);
      if (gap > 0) await shp.take(gap);
      position += gap;
    }
    if (position >= shpBytes) throw mismatch();
    const header = shp.takeWaiting(RECORD_HEADER_BYTES) ?? (await shp.take(RECORD_HEADER_BYTES));
    const length = 2 * header.readUInt32BE(4);
    if (length < 4 || length > MOST_SHAPE_BYTES) throw shp.damaged(`damaged at shape ${record + 1}`);
    const shape = shp.takeWaiting(length) ?? (await shp.take(length));
    const attributes = dbf.takeWaiting(recordBytes) ?? (await dbf.take(recordBytes));
    position += RECORD_HEADER_BYTES + length;
    batch.push(isDeleted(attributes) ? undefined : { shape, attributes });
    batchBytes += length + recordBytes;
    if (batchBytes < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    batchBytes = 0;
  }
  if (!shx && position < shpBytes) throw mismatch();
  await shp.drain();
  await dbf.drain();
  yield batch;
}

function outOfOrder({ name }: Source): Error {
  return failure(
    `${name}: its shapes are not in the order of its .shx, as after editing in place`,
    'Write it anew, for instance with: ogr2ogr repacked.shp FILE',
  );
}
