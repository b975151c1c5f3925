// Esri's shapefile: shapes in a .shp, with a row for each in a .dbf. A row's line is its number.

import type { Format } from '../format.js';

const FILE_CODE = 9994;

export const shapefile: Format = {
  name: 'shapefile',
  recognise: (start) => start.length >= 4 && start.readInt32BE(0) === FILE_CODE,
  isSequential: false,
  load: async () => (await import('./read.js')).reader,
};
