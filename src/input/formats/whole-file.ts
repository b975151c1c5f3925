import { failure } from '../../messages/errors.js';
import { readHead } from '../sources/bytes.js';
import { Pipe } from '../sources/pipe.js';
import type { Source } from '../sources/sources.js';
import { sniff } from './text/content.js';

/** The text becomes one string, and V8's longest is twice this. */
const MOST_BYTES = 256 << 20;

/** A text file that is held in memory, such as zones or an answer: unzipped and converted as points would be. */
export async function readWhole(source: Source): Promise<Buffer> {
  // Another task may want the same file.
  if (source instanceof Pipe) source.hold();
  const wrapping = await sniff(source, undefined);
  if (wrapping === 'parquet')
    throw failure(`${source.name} is Parquet, which is read only for points`, 'Give CSV here, or GeoJSON for zones.');
  const { bytes, whole } = await readHead(source, wrapping, MOST_BYTES);
  if (!whole)
    throw failure(
      `${source.name} is over 256 MiB, too large to hold in memory`,
      'Check the order of the arguments: points come first.',
    );
  return bytes;
}
