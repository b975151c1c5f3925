// A point in well-known binary, from its hexadecimal digits, as `parseWkbPoint` reads one.

import type { QueryBuilder } from '../query-builder.js';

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
export function wkbPoint(query: QueryBuilder, hex: string): { x: string; y: string } {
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
