// Tells the notations of a coordinate system apart.

import { quoted } from '../../messages/phrases.js';
import { codeIn, readCode } from './notations/code.js';
import { readProjString } from './notations/proj-string.js';
import { readProjJson } from './notations/projjson.js';
import { readWkt } from './notations/wkt.js';
import { type CoordinateSystem, UnusableSystem } from './system.js';

/** The longest real definitions have a tenth of this. */
export const MOST_CHARACTERS = 1 << 16;

const WKT = /^[a-z]\w*\s*[[(]\s*("|SOURCECRS)/i;
const PROJ_STRING = /^\+|^proj=/;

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
  throw new UnusableSystem('it is no EPSG code, PROJ string, WKT or PROJJSON');
}

/** For messages. Even a definition that cannot be read has a name. */
export function nameOfSystem(definition: string): string {
  const text = definition.slice(0, MOST_CHARACTERS).trim();
  if (/^\d{1,7}$/.test(text)) return `EPSG:${text}`;
  if (codeIn(text) !== undefined) return text;
  const firstName = text.startsWith('{') ? /"name"\s*:\s*"([^"]*)"/ : /"([^"]*)"/;
  return quoted(firstName.exec(text)?.[1] ?? text);
}
