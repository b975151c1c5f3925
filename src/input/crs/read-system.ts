// Tells the notations of a coordinate system apart.

import { readFileSync } from 'node:fs';
import type { Rectangle } from '../../analysis/geometry/geometry.js';
import { zlib } from '../../base/libraries.js';
import { builtFile } from '../../base/package.js';
import { quoted } from '../../base/phrases.js';
import { readProjString } from './proj-string.js';
import { readProjJson } from './projjson.js';
import { type CoordinateSystem, UnusableSystem, WEB_MERCATOR, WGS84 } from './system.js';
import { readWkt } from './wkt.js';

/** The longest real definitions have a tenth of this. */
export const MOST_CHARACTERS = 1 << 16;

const WKT = /^[a-z]\w*\s*[[(]\s*("|SOURCECRS)/i;
const PROJ_STRING = /^\+|^proj=/;
const ARC_INFO = /^Projection\s+\w/i;

/** Whether text is in some notation, and so is not the path of a file. */
export function isDefinition(text: string): boolean {
  return codeIn(text) !== undefined || text.startsWith('{') || WKT.test(text) || PROJ_STRING.test(text);
}

export function readSystem(definition: string): CoordinateSystem {
  if (definition.length > MOST_CHARACTERS) throw new UnusableSystem('its definition is too long');
  const text = definition.trim();
  const code = codeIn(text);
  if (code !== undefined) return readCode(code);
  if (text.startsWith('{')) return readProjJson(text);
  if (WKT.test(text)) return readWkt(text);
  if (PROJ_STRING.test(text)) return readProjString(text);
  if (ARC_INFO.test(text)) throw new UnusableSystem('it is in the old notation of ARC/INFO');
  throw new UnusableSystem('it is no EPSG code, PROJ string, WKT or PROJJSON');
}

/** For messages. Even a definition that cannot be read has a name. */
export function nameOfSystem(definition: string): string {
  const text = definition.slice(0, MOST_CHARACTERS).trim();
  if (/^\d{1,7}$/.test(text)) return `EPSG:${text}`;
  if (codeIn(text) !== undefined) return text;
  if (ARC_INFO.test(text)) return quoted(text.replace(/\s+/g, ' '));
  const firstName = text.startsWith('{') ? /"name"\s*:\s*"([^"]*)"/ : /"([^"]*)"/;
  return quoted(firstName.exec(text)?.[1] ?? text);
}

// EPSG's and ESRI's codes, from the list that build/crs.js makes.

const CODE =
  /^(?:(?:\+init=|urn:(?:x-)?ogc:def:crs:|https?:\/\/www\.opengis\.net\/def\/crs\/)?(?:epsg|esri)(?:[:/][\d.]*)?[:/])?(\d{1,7})$/i;
const CRS84 =
  /^(?:(?:urn:ogc:def:crs:|https?:\/\/www\.opengis\.net\/def\/crs\/)?ogc(?:[:/][\d.]*)?[:/])?(?:crs:?84h?|wgs ?84)$/i;

/** These need no list. */
const COMMONEST = new Map([
  [4326, WGS84],
  [3857, WEB_MERCATOR],
  [900913, WEB_MERCATOR],
]);

/** A line per code: the code, its area of use or `refused`, and its WKT, between tabs. */
let listOfCodes: Buffer | undefined;

function codeIn(text: string): number | undefined {
  if (CRS84.test(text)) return 4326;
  const match = CODE.exec(text);
  return match ? Number(match[1]) : undefined;
}

function readCode(code: number): CoordinateSystem {
  const common = COMMONEST.get(code);
  if (common) return common;
  const { area, wkt } = listedEntry(code);
  if (area === 'refused') throw new UnusableSystem("hotspot's definition of it differs from PROJ's");
  return { ...readWkt(wkt), area: area.split(',').map(Number) as Rectangle };
}

export function isKnownCode(code: number): boolean {
  return COMMONEST.has(code) || codeList().includes(`\n${code}\t`);
}

function codeList(): Buffer {
  listOfCodes ??= zlib().brotliDecompressSync(readFileSync(builtFile('crs-codes.br')));
  return listOfCodes;
}

export function listedEntry(code: number): { area: string; wkt: string } {
  const list = codeList();
  const start = list.indexOf(`\n${code}\t`);
  if (start < 0) throw new UnusableSystem('hotspot has no definition for that code');
  const [, area, wkt] = list.toString('utf8', start + 1, list.indexOf('\n', start + 1)).split('\t');
  return { area, wkt };
}
