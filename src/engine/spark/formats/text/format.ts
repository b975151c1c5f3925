// Delimited text, which Spark reads as lines and SQL splits into fields.

import { text as embedded } from '../../../../input/formats/text/format.js';
import type { SparkFormat } from '../format.js';
import { inspectText } from './inspect.js';
import type { TextLayout } from './layout.js';
import { reviseTextLayout } from './revise.js';
import { openTextRows } from './rows.js';

export const text: SparkFormat<TextLayout> = {
  embedded,
  inspect: (_session, content, request) => inspectText(content, request),
  openRows: openTextRows,
  // Read line by line, the rows keep their order.
  previewLayout: (layout) => ({ ...layout, isMultiline: false }),
  reviseLayout: reviseTextLayout,
};
