import { failure } from '../../messages/errors.js';
import { isGzip, readHead, UNPACKED } from '../sources/bytes.js';
import type { Source } from '../sources/source.js';
import type { Content, Format } from './format.js';
import { formatOf } from './list.js';

const START_BYTES = 4096;

export async function recognise(source: Source): Promise<{ format: Format; content: Content }> {
  const stored = await readHead(source, UNPACKED, START_BYTES);
  const gzip = isGzip(stored.bytes);
  const { bytes: start } = gzip ? await readHead(source, { gzip }, START_BYTES) : stored;
  const format = formatOf(start);
  if (gzip && !format.isSequential) {
    throw failure(`${source.name} is a gzipped ${format.name} file`, 'Unpack it with gunzip.');
  }
  return { format, content: { source, gzip, start } };
}
