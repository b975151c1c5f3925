// A point in well-known binary, from its hexadecimal digits, as `parseWkbPoint` reads one.

import type { QueryBuilder } from '../query-builder.js';

/** PostGIS's flag in the type, for four bytes of SRID before the coordinates. */
const HAS_SRID = 0x2000_0000;

// The parts of an IEEE 754 double.
const EXPONENT_RANGE = 2 ** 11;
const EXPONENT_BIAS = 1023;
const FRACTION_BITS = 52;

/** A coordinate is NaN in an empty point, and null where it is infinite or the geometry is no point. */
export function wkbPoint(query: QueryBuilder, hex: string): { x: string; y: string } {
  const typeDigits = digitsAt(query, hex, '1', 4);
  const type = integerOf(query, typeDigits);
  const start = query.addColumn(`int(IF((${type} & ${HAS_SRID}) = 0, 5, 9))`);
  // In ISO WKB, Z and M add thousands to the type.
  const isNoPoint = `${type} IS NULL OR (${type} & 65535) % 1000 != 1`;
  const isTooShort = `length(${hex}) < 2 * (${start} + 16)`;

  const coordinateAt = (offset: number) => {
    const digits = digitsAt(query, hex, `${start} + ${offset}`, 8);
    return doubleOf(query, digits, `${isNoPoint} OR ${isTooShort}`);
  };
  return { x: coordinateAt(0), y: coordinateAt(8) };
}

/** The digits of some bytes, the most significant first, whichever byte order the geometry has. */
function digitsAt(query: QueryBuilder, hex: string, byteOffset: string, byteCount: number): string {
  const stored = `substr(${hex}, 2 * (${byteOffset}) + 1, ${2 * byteCount})`;
  const bytesReversed = `regexp_replace(reverse(${stored}), '(.)(.)', '$2$1')`;
  const isLittleEndian = `startswith(${hex}, '01')`;
  return query.addColumn(`IF(${hex} IS NULL, NULL, IF(${isLittleEndian}, ${bytesReversed}, ${stored}))`);
}

function integerOf(query: QueryBuilder, digits: string): string {
  return query.addColumn(`bigint(conv(${digits}, 16, 10))`);
}

/** SQL cannot reinterpret bytes, so a double is put together from its sign, exponent and fraction. */
function doubleOf(query: QueryBuilder, digits: string, isInvalid: string): string {
  const signAndExponent = integerOf(query, `substr(${digits}, 1, 3)`);
  const fraction = integerOf(query, `substr(${digits}, 4)`);
  const sign = `IF(${signAndExponent} < ${EXPONENT_RANGE}, 1, -1)`;
  const exponent = `${signAndExponent} % ${EXPONENT_RANGE}`;

  // An exponent of 0 marks a subnormal number, which has no leading 1. The highest marks infinity or NaN.
  const significand = `(${fraction} + IF(${exponent} = 0, 0, ${2 ** FRACTION_BITS}))`;
  const scale = `pow(2, greatest(${exponent}, 1) - ${EXPONENT_BIAS + FRACTION_BITS})`;
  return `
    CASE
      WHEN ${isInvalid} THEN NULL
      WHEN ${exponent} = ${EXPONENT_RANGE - 1} THEN IF(${fraction} = 0, NULL, double('NaN'))
      ELSE ${sign} * ${significand} * ${scale}
    END`;
}
