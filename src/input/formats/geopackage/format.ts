// OGC GeoPackage: layers in an SQLite database. A row's line is its number.

import type { Format } from '../format.js';

export const geopackage: Format = {
  name: 'GeoPackage',
  recognise: (start) => start.toString('latin1', 0, 16) === 'SQLite format 3\0',
  isSequential: false,
  load: async () => (await import('./read.js')).reader,
};
