// Polygons in a field of text: well-known text, or well-known binary in hexadecimal, as PostGIS exports it.

import type { Polygon } from '../../analysis/geometry/geometry.js';
import { NUMBER } from '../columns/values/number.js';
import { BadGeometry } from './polygons.js';
import { crsOfSrid, wkbCrs, wkbPolygons } from './wkb.js';

const WKT_START = String.raw`(SRID=\d+;)?(GEOMETRYCOLLECTION ?[ZM]* ?\( ?)?(MULTI)?POLYGON\s*[ZM]*\s*\(\s*\(`;
/** The byte order, and then type 3 or 6. */
const HEX_START = '(010[36]0000[02468ace]0|00[02468ace]000000[36])[0-9a-f]{64}';
const ANYWHERE = new RegExp(String.raw`\b(${WKT_START}|${HEX_START})`, 'i');
const AT_START = new RegExp(`^(${WKT_START}|${HEX_START})`, 'i');
const HEX = /^0[01]/;
const SRID = /^SRID=(\d+);/i;
/** Any Z and M are passed over. They may be NaN. */
const POSITION = new RegExp(String.raw`\s*(${NUMBER})\s+(${NUMBER})(?:\s+[^\s,)]+){0,2}\s*([,)])`, 'y');
const MOST_NESTING = 8;

export function mentionsPolygon(text: string): boolean {
  return ANYWHERE.test(text);
}

export function isPolygonText(field: string): boolean {
  return AT_START.test(field);
}

/** The coordinate system that a polygon's text states, if any. */
export function polygonTextCrs(field: string): string | undefined {
  if (HEX.test(field)) return wkbCrs(Buffer.from(field, 'hex'));
  return crsOfSrid(Number(SRID.exec(field)?.[1]));
}

export function textPolygons(field: string): Polygon[] {
  if (field === '') return [];
  if (HEX.test(field)) return wkbPolygons(Buffer.from(field, 'hex'));
  return new WktReader(field.replace(SRID, '')).all();
}

class WktReader {
  #at = 0;

  constructor(private readonly text: string) {}

  all(): Polygon[] {
    const polygons = this.#geometry(0);
    if (this.text.slice(this.#at).trim() !== '') throw this.#malformed();
    return polygons;
  }

  #geometry(depth: number): Polygon[] {
    const kind = this.#take(/\s*(MULTI)?(POLYGON|POINT|LINESTRING)|\s*GEOMETRYCOLLECTION/iy)
      ?.trim()
      .toUpperCase();
    if (!kind || depth === MOST_NESTING) throw this.#malformed();
    this.#take(/\s*(ZM|Z|M)/iy);
    const polygon = () => this.#list(() => this.#ring());
    if (kind === 'POLYGON') return [polygon()];
    if (kind === 'MULTIPOLYGON') return this.#list(polygon);
    if (kind === 'GEOMETRYCOLLECTION') return this.#list(() => this.#geometry(depth + 1)).flat();
    throw new BadGeometry(`is a ${kind}, not a polygon`);
  }

  #list<Item>(item: () => Item): Item[] {
    if (this.#take(/\s*EMPTY/iy)) return [];
    if (!this.#take(/\s*\(/y)) throw this.#malformed();
    const items = [item()];
    while (this.#take(/\s*,/y)) items.push(item());
    if (!this.#take(/\s*\)/y)) throw this.#malformed();
    return items;
  }

  #ring(): Float64Array {
    const { text } = this;
    if (!text.includes(')', this.#at) || !this.#take(/\s*\(/y)) throw this.#malformed();
    const numbers: number[] = [];
    POSITION.lastIndex = this.#at;
    for (let goesOn = true; goesOn; ) {
      const position = POSITION.exec(text);
      if (!position) throw new BadGeometry('has a position that is not two numbers');
      numbers.push(Number(position[1]), Number(position[2]));
      goesOn = position[3] === ',';
    }
    this.#at = POSITION.lastIndex;
    return new Float64Array(numbers);
  }

  #take(token: RegExp): string | undefined {
    token.lastIndex = this.#at;
    const found = token.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  /** Spreadsheets cut a cell at 32,767 characters, which is the usual cause. */
  #malformed(): BadGeometry {
    return new BadGeometry(`has WKT that is cut off or malformed after ${this.#at} characters`);
  }
}
