// From lines of text to records and fields, by the rules of input/records.ts.

import type { Dialect } from '../../../input/formats/text/layout.js';
import type { Bind } from './parameters.js';
import type { QueryBuilder } from './query-builder.js';
import type { Field } from './values/field.js';

/** A file's rows, ready to have their values read. The conditions are SQL. */
export interface Rows {
  field(column: number): Field;
  isNoRow: string;
  isMalformed: string;
  /** It has fewer fields than it should: if it is its file's last line, it may be cut off. */
  isShort: string;
  /** It has a quote that does not close, as it is or, where lines were joined, properly. */
  hasOpenQuote: string;
}

export interface TextShape {
  dialect: Dialect;
  /** The lines above the rows, byte for byte. */
  preamble: Uint8Array[];
  /** Whether quoted fields run over line breaks. */
  multiline: boolean;
  /** The last line, if it is cut off. */
  cutOff?: Uint8Array;
}

const BLANKS = ' \t\r\n\u00a0\ufeff';

function patternsFor(delimiter: string) {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const opening = `[ \\t&&[^${mark}]]*+"`;
  const inside = '(?:[^"]++|"")*+';
  const field = `(?:${opening}${inside}"|(?!${opening}))[^${mark}]*+`;
  // The embedded engine takes such a quote for an ordinary character. Here the file is refused.
  const takesInTab = delimiter === '\t' ? '|(?:[^"\\t]++|"")*+\\t' : '';
  return {
    mark,
    field: `\\G(${field})${mark}`,
    open: `^(?:${field}${mark})*+${opening}${inside}\\z`,
    swallowing: `^(?:${field}${mark})*?${opening}(?=(?:[^"\\n]++|"")*+\\n)(?:${inside}(?!" *(?:${mark}|\\z))${takesInTab})`,
    blank: `^[\\x00-\\x20${mark}]*\\z`,
  };
}

/** A query with the columns `file` and `value`, a record per row. The view has `block` too, and a line per row. */
export function recordsOf(view: string, { dialect, preamble, multiline }: TextShape, bind: Bind): string {
  const kept = preamble.length > 0 ? `cast(value AS BINARY) NOT IN (${preamble.map(bind).join(', ')})` : 'true';
  if (!multiline) return `SELECT file, value FROM ${view} WHERE ${kept}`;

  // A line flips whether a quote is open, leaves that as it was, or decides it whatever it was.
  const open = bind(patternsFor(dialect.delimiter).open);
  const soFar = 'OVER (PARTITION BY file ORDER BY block, id ROWS UNBOUNDED PRECEDING)';
  return `SELECT file, array_join(transform(array_sort(collect_list(struct(block, id, value))), l -> l.value), ${bind('\n')}) AS value
    FROM (SELECT *, sum(1 - open) ${soFar} + open AS record
    FROM (SELECT *, (flips + coalesce(last(IF(fromOutside = fromInside, int(fromInside) + flips, NULL), true) ${soFar}, 0)) % 2 AS open
    FROM (SELECT *, sum(int(fromOutside AND NOT fromInside)) ${soFar} AS flips
    FROM (SELECT *, monotonically_increasing_id() AS id, value RLIKE ${open} AS fromOutside, concat('"', value) RLIKE ${open} AS fromInside
    FROM ${view} WHERE ${kept}))))
    GROUP BY file, record`;
}

export function textRows(pipeline: QueryBuilder, { dialect, multiline, cutOff }: TextShape): Rows {
  const { bind } = pipeline;
  const patterns = patternsFor(dialect.delimiter);
  const trimmed = (text: string) => `btrim(${text}, ${bind(BLANKS)})`;
  const unquoted = (text: string) => `regexp_replace(${trimmed(text)}, ${bind('(?s)^"(.*)"$')}, '$1')`;
  const quoted = pipeline.addColumn(`contains(value, '"')`);
  const fields = pipeline.addColumn(`IF(${quoted},
    transform(regexp_extract_all(concat(value, ${bind(dialect.delimiter)}), ${bind(patterns.field)}, 1), f -> replace(${unquoted('f')}, '""', '"')),
    split(value, ${bind(patterns.mark)}))`);

  const open = pipeline.addColumn(`${quoted} AND value RLIKE ${bind(patterns.open)}`);
  const extra = `size(${fields}) > ${dialect.width} AND ${trimmed(`array_join(slice(${fields}, ${dialect.width + 1}, size(${fields})), '')`)} != ''`;
  const isHeader = dialect.header === undefined ? 'false' : `${trimmed('value')} = ${bind(dialect.header)}`;
  return {
    field: (column) => ({ text: pipeline.addColumn(trimmed(`${fields}[${column}]`)) }),
    isNoRow: `(value RLIKE ${bind(patterns.blank)} OR ${isHeader})`,
    isMalformed: `(${open} OR ${extra}${cutOff ? ` OR cast(value AS BINARY) = ${bind(cutOff)}` : ''})`,
    isShort: `size(${fields}) < ${dialect.width}`,
    hasOpenQuote: multiline ? `${quoted} AND value RLIKE ${bind(patterns.swallowing)}` : open,
  };
}

/** A Parquet column, renamed to `c0`, `c1` and so on, as text like input/parquet/cells.ts makes. */
export function typedField(column: number, type: string): Field {
  const name = `c${column}`;
  const orEmpty = (text: string) => `coalesce(trim(cast(${text} AS STRING)), '')`;
  if (type === 'binary')
    return { text: orEmpty(`IF(substr(${name}, 1, 1) <= X'01', hex(${name}), cast(${name} AS STRING))`) };
  if (type.startsWith('struct<x:'))
    return { text: orEmpty(`concat('POINT (', nanvl(${name}.x, NULL), ' ', ${name}.y, ')')`) };
  if (/^(date|timestamp)/.test(type))
    return { text: orEmpty(name), seconds: `double(unix_seconds(cast(${name} AS TIMESTAMP)))` };
  if (/^(double|float|decimal)/.test(type)) {
    // A whole number loses its `.0`, as it does in JavaScript.
    return {
      text: orEmpty(`IF(${name} % 1 = 0, string(bigint(${name})), string(double(${name})))`),
      number: `double(${name})`,
    };
  }
  return { text: orEmpty(name), number: type.endsWith('int') ? `double(${name})` : undefined };
}

export function typedRows(types: string[]): Rows {
  const field = (column: number) => typedField(column, types[column]);
  return { field, isNoRow: 'false', isMalformed: 'false', isShort: 'false', hasOpenQuote: 'false' };
}
