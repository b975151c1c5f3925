import { failure } from '../../messages/errors.js';
import { Pipe } from '../sources/pipe.js';
import type { Source } from '../sources/source.js';
import { recognise } from './recognise.js';

/** The text becomes one string, and V8's longest is twice this. */
const MOST_BYTES = 256 << 20;

/** A text file that is held in memory, such as zones or an answer: unzipped and converted as points would be. */
export async function readWhole(source: Source): Promise<Buffer> {
  // Another task may want the same file.
  if (source instanceof Pipe) source.hold();
  const { format, content } = await recognise(source);
  const reader = await format.load();
  if (!reader.readAsText) {
    throw failure(`${source.name} is ${format.name}, where text is wanted`, 'Give CSV here.');
  }
  const { bytes, whole } = await reader.readAsText(content, MOST_BYTES);
  if (whole) return bytes;
  throw failure(
    `${source.name} is over 256 MiB, too large to hold in memory`,
    'Check the order of the arguments: points come first.',
  );
}
