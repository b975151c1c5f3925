// GeoJSON, and JSON rows: in a collection, in an array, or one after another. A row's line is its number.

import type { Format } from '../format.js';

/** A byte order mark, blanks, the zeros of UTF-16 and the record separators of RFC 8142 may come first. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are part of the format
const START = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0\x1e]*(\{|\[[\s\0]*(\{|\][\s\0]*$))/;

export const geoJson: Format = {
  name: 'JSON',
  recognise: (start) => START.test(start.toString('latin1')),
  isSequential: true,
  load: async () => (await import('./reader.js')).reader,
};
