// Excel's workbooks: XML in a zip archive. A row's line is its number in the sheet.

import { isOfficeOpenXml } from '../../sources/archive.js';
import type { Format } from '../format.js';

export const xlsx: Format = {
  name: 'Excel',
  recognise: isOfficeOpenXml,
  isSequential: false,
  load: async () => (await import('./read.js')).reader,
};
