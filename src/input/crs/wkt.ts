// WKT 1, in GDAL's and ESRI's dialects, and WKT 2.

import { readProjString } from './proj-string.js';
import { type Measure, projectionOf } from './projections.js';
import {
  type CoordinateSystem,
  DEGREES_PER_RADIAN,
  finiteNumber,
  helmertShift,
  plainName,
  signOfAxes,
  UnusableSystem,
  WEB_MERCATOR,
} from './system.js';

const GEOGRAPHIC = ['GEOGCS', 'GEOGCRS', 'GEOGRAPHICCRS', 'GEODCRS', 'GEODETICCRS', 'BASEGEOGCRS', 'BASEGEODCRS'];
const PROJECTED = ['PROJCS', 'PROJCRS', 'PROJECTEDCRS'];
const UNITS = ['UNIT', 'ANGLEUNIT', 'LENGTHUNIT', 'SCALEUNIT'];
const WEB_MERCATOR_CODES = ['3857', '3785', '900913'];
const WEB_MERCATOR_NAME = /(pseudo|web|google(maps)?(global)?|spherical)mercator|popularvisuali[sz]ation/;
const PARIS_IN_GRADS = 2.5969213;

export function readWkt(text: string): CoordinateSystem {
  return systemOf(parseWkt(text));
}

function systemOf(node: WktNode): CoordinateSystem {
  if (GEOGRAPHIC.includes(node.keyword)) return geographic(node);
  if (PROJECTED.includes(node.keyword)) return projected(node);
  if (node.keyword === 'BOUNDCRS') return bound(node);
  if (['COMPD_CS', 'COMPOUNDCRS', 'SOURCECRS'].includes(node.keyword)) {
    return systemOf(node.get(...PROJECTED, ...GEOGRAPHIC, 'BOUNDCRS'));
  }
  throw new UnusableSystem('it is neither geographic nor projected');
}

function geographic(node: WktNode): CoordinateSystem {
  const kind = node.find('CS')?.name.toLowerCase() ?? 'ellipsoidal';
  if (kind !== 'ellipsoidal') throw new UnusableSystem('it is neither geographic nor projected');
  if (node.find('DERIVINGCONVERSION')) throw new UnusableSystem('its pole is rotated');
  const datum = node.get('DATUM', 'GEODETICDATUM', 'TRF', 'ENSEMBLE');
  const ellipsoid = datum.get('SPHEROID', 'ELLIPSOID');
  const radiansPerUnit = unitOfAxes(node) ?? 1 / DEGREES_PER_RADIAN;
  const degreesPerUnit = radiansPerUnit * DEGREES_PER_RADIAN;
  return {
    datumNames: [datum.name, node.name],
    ellipsoid: {
      semiMajorAxis: finiteNumber(ellipsoid.values[1], 'its ellipsoid') * (unitOf(ellipsoid) ?? 1),
      inverseFlattening: finiteNumber(ellipsoid.values[2], 'its ellipsoid'),
    },
    primeMeridian: primeMeridianOf(node, degreesPerUnit),
    shift: datum.find('TOWGS84')?.values.map((value) => finiteNumber(value, 'TOWGS84')),
    unit: degreesPerUnit * signOf(node),
  };
}

function primeMeridianOf(system: WktNode, degreesPerUnit: number): number {
  const meridian = system.find('PRIMEM', 'PRIMEMERIDIAN');
  if (!meridian) return 0;
  const longitude = finiteNumber(meridian.values[1], 'its prime meridian');
  const radiansPerUnit = unitOf(meridian);
  if (radiansPerUnit !== undefined) return longitude * radiansPerUnit * DEGREES_PER_RADIAN;
  // In WKT 1, GDAL and ESRI write degrees where the standard asks for the system's unit.
  const isInDegrees = system.keyword === 'GEOGCS' && Math.abs(longitude - PARIS_IN_GRADS) > 1e-6;
  return isInDegrees ? longitude : longitude * degreesPerUnit;
}

function projected(node: WktNode): CoordinateSystem {
  // WKT 1 cannot tell Web Mercator from the true Mercator, but by its code, its name or an extension.
  if (WEB_MERCATOR_CODES.includes(String(node.find('AUTHORITY')?.values[1]))) return WEB_MERCATOR;
  const isPlainMercator = /^Mercator(_[12]SP)?$/i.test(node.find('PROJECTION')?.name ?? '');
  if (isPlainMercator && WEB_MERCATOR_NAME.test(plainName(node.name))) return WEB_MERCATOR;
  const extension = node.all('EXTENSION').find(({ name }) => name === 'PROJ4');
  if (extension) return readProjString(String(extension.values[1]));

  const base = geographic(node.get(...GEOGRAPHIC));
  const metresPerUnit = finiteNumber(unitOfAxes(node), 'its unit');
  const conversion = node.find('CONVERSION') ?? node;
  const method = conversion.get('PROJECTION', 'METHOD').name;
  const impliedUnits = { angle: base.unit, length: metresPerUnit, ratio: 1 };
  const parameters = conversion.all('PARAMETER').map((parameter) => ({
    name: parameter.name,
    value: (measure: Measure) =>
      Number(parameter.values[1]) * (statedUnit(parameter, measure) ?? impliedUnits[measure]),
  }));
  const isSouthOrientated = plainName(method).endsWith('southorientated');
  const sign = isSouthOrientated ? -1 : signOf(node);
  return { ...base, projection: projectionOf(method, parameters), unit: metresPerUnit * sign };
}

function bound(node: WktNode): CoordinateSystem {
  const transformation = node.get('ABRIDGEDTRANSFORMATION');
  const parameters = transformation.all('PARAMETER');
  const values = new Map(parameters.map(({ name, values }) => [plainName(name), Number(values[1])]));
  // The abridged form gives the scale as a factor.
  const scale = values.get('scaledifference');
  if (scale !== undefined) values.set('scaledifference', (scale - 1) * 1e6);
  const target = node.get('TARGETCRS').get(...GEOGRAPHIC);
  const shift = helmertShift(target.name, transformation.get('METHOD').name, values);
  return { ...systemOf(node.get('SOURCECRS')), shift };
}

/** In metres or radians. */
function unitOf(node: WktNode | undefined): number | undefined {
  const unit = node?.find(...UNITS);
  return unit && finiteNumber(unit.values[1], 'a unit');
}

function unitOfAxes(system: WktNode): number | undefined {
  return unitOf(system) ?? unitOf(system.find('AXIS'));
}

function statedUnit(parameter: WktNode, measure: Measure): number | undefined {
  const unit = unitOf(parameter);
  return unit !== undefined && measure === 'angle' ? unit * DEGREES_PER_RADIAN : unit;
}

function signOf(system: WktNode): number {
  return signOfAxes(system.all('AXIS').map(({ values }) => String(values[1])));
}

// The syntax that WKT 1 and 2 share: KEYWORD["text", 1.5, word, CHILD[…]].

const MOST_DEPTH = 16;
const TOKEN = /\s*(?:"((?:[^"]|"")*)"|([a-z]\w*)\s*[[(]|([\])])|,|([^\s,"[\]()]+))/iy;

class WktNode {
  readonly values: (string | number)[] = [];
  readonly children: WktNode[] = [];

  constructor(readonly keyword: string) {}

  get name(): string {
    return String(this.values[0] ?? '');
  }

  all(...keywords: string[]): WktNode[] {
    return this.children.filter(({ keyword }) => keywords.includes(keyword));
  }

  find(...keywords: string[]): WktNode | undefined {
    return this.all(...keywords)[0];
  }

  get(...keywords: string[]): WktNode {
    const child = this.find(...keywords);
    if (!child) throw new UnusableSystem(`it has no ${keywords[0]}`);
    return child;
  }
}

/** The first outermost node. ESRI may write a vertical system after it. */
function parseWkt(text: string): WktNode {
  const top = new WktNode('');
  const open = [top];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text);
    if (!token) throw malformed();
    const [, quotedText, keyword, closing, bare] = token;
    const parent = open[open.length - 1];
    if (keyword) {
      const node = new WktNode(keyword.toUpperCase());
      parent.children.push(node);
      open.push(node);
    }
    if (closing) open.pop();
    if (quotedText !== undefined) parent.values.push(quotedText.replaceAll('""', '"'));
    if (bare) parent.values.push(Number.isNaN(Number(bare)) ? bare : Number(bare));
    if (open.length === 0 || open.length > MOST_DEPTH) throw malformed();
  }
  if (open.length > 1 || top.values.length > 0 || top.children.length === 0) throw malformed();
  return top.children[0];
}

function malformed(): UnusableSystem {
  return new UnusableSystem('its WKT is malformed or cut off');
}
