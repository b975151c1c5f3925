// Text, numbers and points in SQL, by the rules of input/columns/values/. What cannot be read is null.

import { groupedNumber, MISSING_WORDS, NUMBER } from '../../input/columns/values/number.js';
import { EMPTY_WKT, GEOJSON, HEX_WKB, PAIR, WKT } from '../../input/columns/values/point.js';
import { decodeText } from '../../input/formats/text/records.js';
import type { Bind, QueryBuilder } from './query.js';

/** A column of the input, as SQL. Where its type says what it is, `number` or `seconds` spares parsing `text`. */
export interface Field {
  /** Null if the row ends before it. */
  text: string;
  number?: string;
  seconds?: string;
}

/** What a row's fields mean. */
export interface Value {
  /** Null where the value is missing or unreadable. */
  sql: string;
  /** Where `sql` is null: the text that cannot be read, or null if the value is just missing. */
  badText: string;
}

/** For a value of one or two fields. Gives the whole row if it ends before one of them. */
export function badTextOf(fields: Field[], bind: Bind, isEmpty = 'false'): string {
  const text = `concat(${fields.map((field) => field.text).join(", ' ', ")})`;
  const saysMissing = fields.map((field) => isMissingWord(field.text, bind));
  return `
    CASE
      WHEN ${text} IS NULL THEN value
      WHEN ${saysMissing.join(' OR ')} OR ${isEmpty} THEN NULL
      ELSE ${text}
    END`;
}

/** The bytes for which Windows-1252, which Spark lacks, differs from Latin-1. */
const DIFFERING_BYTES = Buffer.from(Array.from({ length: 32 }, (_, offset) => 0x80 + offset));

/** Bytes that are no UTF-8 are Windows-1252. */
export function decoded(text: string, bind: Bind): string {
  const latin1 = `decode(cast(${text} AS BINARY), 'ISO-8859-1')`;
  const from = bind(DIFFERING_BYTES.toString('latin1'));
  const to = bind(decodeText(DIFFERING_BYTES));
  return `IF(is_valid_utf8(${text}), ${text}, translate(${latin1}, ${from}, ${to}))`;
}

export function isMissingWord(text: string, bind: Bind): string {
  return `lower(${text}) IN (${MISSING_WORDS.map(bind).join(', ')})`;
}

export function numberOf(query: QueryBuilder, { text, number }: Field, decimalComma: boolean): string {
  const value = query.addColumn(number ?? parseNumber(text, decimalComma, query.bind));
  return query.addColumn(finiteOrNull(value, query.bind));
}

/** As `numberOf`, with any marks between thousands taken out. */
export function amountOf(query: QueryBuilder, field: Field, decimalComma: boolean): string {
  const { bind } = query;
  const ungrouped = `regexp_replace(${field.text}, ${bind(decimalComma ? '[^0-9,−-]' : '[^0-9.−-]')}, '')`;
  const text = `IF(${field.text} RLIKE ${bind(groupedNumber(decimalComma))}, ${ungrouped}, ${field.text})`;
  return numberOf(query, field.number ? field : { text: query.addColumn(text) }, decimalComma);
}

function parseNumber(text: string, decimalComma: boolean, bind: Bind): string {
  // Swapping the marks makes a dot among decimal commas fail as a comma does among dots.
  const plain = decimalComma ? `translate(${text}, ',.−', '.,-')` : `replace(${text}, '−', '-')`;
  return `IF(${plain} RLIKE ${bind(`^${NUMBER}$`)}, double(${plain}), NULL)`;
}

/** To Spark, NaN is greater than any number, so one comparison rules out both it and the infinities. */
export function finiteOrNull(column: string, bind: Bind): string {
  return `IF(abs(${column}) <= ${bind(Number.MAX_VALUE)}, ${column}, NULL)`;
}

interface PointSql {
  x: string;
  y: string;
  /** Whether it is an empty geometry, which is missing rather than unreadable. */
  isEmpty: string;
}

export function pointOf(query: QueryBuilder, { text }: Field, latitudeFirst: boolean): PointSql {
  const ignoringCase = (pattern: string) => query.bind(`(?i)${pattern}`);

  const cases = [PAIR, WKT, GEOJSON].map((pattern) => {
    const regex = ignoringCase(pattern);
    const xThenY = pattern === PAIR && latitudeFirst ? '$2 $1' : '$1 $2';
    return `WHEN ${text} RLIKE ${regex} THEN regexp_replace(${text}, ${regex}, '${xThenY}')`;
  });
  const written = query.addColumn(`CASE ${cases.join(' ')} END`);
  const hex = query.addColumn(`IF(${text} RLIKE ${ignoringCase(HEX_WKB)}, ${text}, NULL)`);
  const binary = wkbPoint(query, hex);

  const x = query.addColumn(`coalesce(double(substring_index(${written}, ' ', 1)), ${binary.x})`);
  const y = query.addColumn(`coalesce(double(substring_index(${written}, ' ', -1)), ${binary.y})`);
  return {
    x: query.addColumn(finiteOrNull(x, query.bind)),
    y: query.addColumn(finiteOrNull(y, query.bind)),
    isEmpty: `(isnan(${x}) OR isnan(${y}) OR ${text} RLIKE ${ignoringCase(EMPTY_WKT)})`,
  };
}

// A point in well-known binary, from its hexadecimal digits, as `parseWkbPoint` reads one.

/**
 * What comes before a point's coordinates, in either byte order. In ISO WKB, Z and M add thousands to the type. In
 * PostGIS's they are flags in its highest byte, as is an SRID, which then follows.
 */
const POINT_HEADER = headerOfType(1);
const MULTIPOINT_OF_ONE = `(?:(?=01)${headerOfType(4)}01000000|(?=00)${headerOfType(4)}00000001)`;
/** Captures the point's byte order, and its x and y. */
const POINT = `(?i)^${MULTIPOINT_OF_ONE}?(?=(..))${POINT_HEADER}(.{32}).*`;

// The parts of an IEEE 754 double.
const EXPONENT_RANGE = 2 ** 11;
const EXPONENT_BIAS = 1023;
const FRACTION_BITS = 52;

/** A coordinate is NaN in an empty point, and null where it is infinite or the geometry is no point. */
function wkbPoint(query: QueryBuilder, hex: string): { x: string; y: string } {
  const regex = query.bind(POINT);
  const stored = `regexp_extract(${hex}, ${regex}, 2)`;
  // Reversing all sixteen bytes also swaps x and y, which are then swapped back.
  const bytesReversed = `regexp_replace(reverse(${stored}), '(.)(.)', '$2$1')`;
  const fromLittleEndian = `regexp_replace(${bytesReversed}, '(.{16})(.{16})', '$2$1')`;
  const digits = query.addColumn(`
    CASE regexp_extract(${hex}, ${regex}, 1)
      WHEN '00' THEN ${stored}
      WHEN '01' THEN ${fromLittleEndian}
    END`);
  return { x: doubleAt(query, digits, 1), y: doubleAt(query, digits, 17) };
}

function headerOfType(type: number): string {
  const codes = [0, 1000, 2000, 3000].map((dimensions) => (type + dimensions).toString(16).padStart(4, '0'));
  const bigEndian = `(?:${codes.join('|')})`;
  const littleEndian = `(?:${codes.map((code) => code.slice(2) + code.slice(0, 2)).join('|')})`;
  const withSrid = '[2367abef].';
  const withoutSrid = '[014589cd].';
  const headers = [
    `00${withoutSrid}..${bigEndian}`,
    `00${withSrid}..${bigEndian}.{8}`,
    `01${littleEndian}..${withoutSrid}`,
    `01${littleEndian}..${withSrid}.{8}`,
  ];
  return `(?:${headers.join('|')})`;
}

/** SQL cannot reinterpret bytes, so a double is put together from its sign, exponent and fraction. */
function doubleAt(query: QueryBuilder, digits: string, start: number): string {
  const signAndExponent = query.addColumn(`bigint(conv(substr(${digits}, ${start}, 3), 16, 10))`);
  const fraction = query.addColumn(`bigint(conv(substr(${digits}, ${start + 3}, 13), 16, 10))`);
  const sign = `IF(${signAndExponent} < ${EXPONENT_RANGE}, 1, -1)`;
  const exponent = `${signAndExponent} % ${EXPONENT_RANGE}`;

  // An exponent of 0 marks a subnormal number, which has no leading 1. The highest marks infinity or NaN.
  const significand = `(${fraction} + IF(${exponent} = 0, 0, ${2 ** FRACTION_BITS}))`;
  const scale = `pow(2, greatest(${exponent}, 1) - ${EXPONENT_BIAS + FRACTION_BITS})`;
  return `
    CASE
      WHEN ${exponent} = ${EXPONENT_RANGE - 1} THEN IF(${fraction} = 0, NULL, double('NaN'))
      ELSE ${sign} * ${significand} * ${scale}
    END`;
}
