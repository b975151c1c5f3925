// The `crs` member of GeoJSON's specification of 2008, which RFC 7946 dropped and GDAL still writes.

import { asObject } from './json.js';

/** As in `EPSG:2263`, `urn:ogc:def:crs:EPSG:6.6:2263` and `http://www.opengis.net/def/crs/EPSG/0/2263`. */
const AUTHORITY_AND_CODE = /\b(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)(?:$|\/)/i;
const DEGREES = /^EPSG:(4326|4979)$|CRS:?84h?$|^WGS ?84$/i;

/** Nothing for longitude and latitude on WGS 84, which is what GeoJSON means anyway. */
export function crsOf(member: unknown): string | undefined {
  const name = nameOf(member);
  if (!name) return undefined;
  const [, authority, code] = AUTHORITY_AND_CODE.exec(name) ?? [];
  const crs = code ? `${authority.toUpperCase()}:${code}` : name;
  return DEGREES.test(crs) ? undefined : crs;
}

function nameOf(member: unknown): string | undefined {
  if (typeof member === 'string') return member;
  const { name, code, href } = asObject(asObject(member).properties);
  if (typeof name === 'string') return name;
  if (typeof code === 'number' || typeof code === 'string') return `EPSG:${code}`;
  // A link is never followed, but it often holds the code.
  return typeof href === 'string' && AUTHORITY_AND_CODE.test(href) ? href : undefined;
}
