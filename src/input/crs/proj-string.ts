// PROJ strings. proj4 passes over whatever it does not know, so each term is checked here.

import { quoted } from '../../base/phrases.js';
import { lambertConic } from './projections.js';
import {
  type CoordinateSystem,
  type Ellipsoid,
  ellipsoidOfAxes,
  finiteNumber,
  type Projection,
  UnusableSystem,
} from './system.js';

type Terms = Map<string, string>;

const GEOGRAPHIC = ['longlat', 'latlong', 'lonlat', 'latlon'];
const PROJECTIONS = 'tmerc aea laea sterea stere merc webmerc cass poly nzmg col_urban sinu krovak somerc omerc'.split(
  ' ',
);
const NUMERIC_TERMS = 'lat_0 lon_0 lat_1 lat_2 lat_ts lonc alpha gamma k k_0 x_0 y_0 h_0'.split(' ');
const OTHER_TERMS = 'proj zone south no_uoff datum ellps a b rf f R towgs84 nadgrids pm units to_meter axis'.split(' ');
const IDLE_TERMS = 'no_defs type wktext vunits geoidgrids'.split(' ');

/** The semi-major axis and the inverse flattening. */
const ELLIPSOIDS = new Map<string, [number, number]>([
  ['WGS84', [6378137, 298.257223563]],
  ['GRS80', [6378137, 298.257222101]],
  ['WGS72', [6378135, 298.26]],
  ['WGS66', [6378145, 298.25]],
  ['GRS67', [6378160, 298.247167427]],
  ['airy', [6377563.396, 299.3249646]],
  ['mod_airy', [6377340.189, 299.3249374]],
  ['aust_SA', [6378160, 298.25]],
  ['bessel', [6377397.155, 299.1528128]],
  ['bess_nam', [6377483.865, 299.1528128]],
  ['clrk66', [6378206.4, 294.9786982]],
  ['clrk80', [6378249.145, 293.4663]],
  ['clrk80ign', [6378249.2, 293.4660213]],
  ['evrst30', [6377276.345, 300.8017]],
  ['evrst48', [6377304.063, 300.8017]],
  ['evrst69', [6377295.664, 300.8017]],
  ['evrstSS', [6377298.556, 300.8017]],
  ['helmert', [6378200, 298.3]],
  ['intl', [6378388, 297]],
  ['krass', [6378245, 298.3]],
  ['sphere', [6370997, 0]],
]);

/** The ellipsoid, and ESRI's name for the datum. */
const DATUMS = new Map([
  ['WGS84', ['WGS84', 'D_WGS_1984']],
  ['NAD83', ['GRS80', 'D_North_American_1983']],
  ['NAD27', ['clrk66', 'D_North_American_1927']],
  ['GGRS87', ['GRS80', 'D_GGRS_1987']],
  ['OSGB36', ['airy', 'D_OSGB_1936']],
  ['potsdam', ['bessel', 'D_Deutsches_Hauptdreiecksnetz']],
  ['nzgd49', ['intl', 'D_New_Zealand_1949']],
]);

const METRES = new Map([
  ['m', 1],
  ['km', 1000],
  ['ft', 0.3048],
  ['us-ft', 1200 / 3937],
  ['yd', 0.9144],
  ['mi', 1609.344],
  ['link', 0.201168],
]);

const MERIDIANS = new Map([
  ['greenwich', 0],
  ['paris', 2.337229167],
  ['ferro', -17.666666667],
  ['rome', 12.452333333],
  ['lisbon', -9.131906111],
  ['madrid', -3.687938889],
  ['oslo', 10.722916667],
  ['jakarta', 106.807719444],
]);

const AXIS_SIGNS = new Map([
  ['enu', 1],
  ['neu', 1],
  ['wsu', -1],
]);

export function readProjString(text: string): CoordinateSystem {
  const terms = termsOf(text);
  const [ellipsoidName, datumName] = lookUp(terms, 'datum', DATUMS) ?? [];
  const projection = projectionOf(terms);
  const metres = numberOf(terms, 'to_meter') ?? lookUp(terms, 'units', METRES) ?? 1;
  return {
    datumNames: datumName ? [datumName] : [],
    ellipsoid: ellipsoidOf(terms, ellipsoidName),
    primeMeridian: MERIDIANS.get(terms.get('pm') ?? 'greenwich') ?? numberIn(terms.get('pm'), '+pm'),
    shift: shiftOf(terms),
    projection,
    unit: (projection ? metres : 1) * (lookUp(terms, 'axis', AXIS_SIGNS) ?? 1),
  };
}

function termsOf(text: string): Terms {
  const terms: Terms = new Map();
  for (const term of text.trim().split(/\s+/)) {
    const [key, value = ''] = term.replace(/^\+/, '').split('=');
    const isKnown = [NUMERIC_TERMS, OTHER_TERMS, IDLE_TERMS].some((known) => known.includes(key));
    if (!isKnown) throw unsupported(term);
    if (!terms.has(key)) terms.set(key, value);
  }
  return terms;
}

function projectionOf(terms: Terms): Projection | undefined {
  const proj = terms.get('proj') ?? '';
  const values: Record<string, number> = {};
  for (const key of NUMERIC_TERMS) {
    const value = numberOf(terms, key);
    if (value !== undefined) values[key === 'k' ? 'k_0' : key] = value;
  }
  if (GEOGRAPHIC.includes(proj)) {
    if (values.lon_0) throw unsupported('+lon_0');
    return undefined;
  }
  if (proj === 'utm') return utm(numberIn(terms.get('zone'), '+zone'), terms.has('south'));
  if (proj === 'lcc') return lambertConic(values);
  if (!PROJECTIONS.includes(proj)) throw unsupported(`+proj=${proj}`);
  return terms.has('no_uoff') ? { proj, ...values, no_uoff: true } : { proj, ...values };
}

function utm(zone: number, isSouth: boolean): Projection {
  if (!Number.isInteger(zone) || zone < 1 || zone > 60) throw unsupported(`+zone=${zone}`);
  return { proj: 'tmerc', lon_0: 6 * zone - 183, k_0: 0.9996, x_0: 500_000, y_0: isSouth ? 10_000_000 : 0 };
}

function ellipsoidOf(terms: Terms, ofDatum = 'WGS84'): Ellipsoid {
  const radius = numberOf(terms, 'R');
  if (radius !== undefined) return ellipsoidOfAxes(radius, radius);
  const isNamed = terms.has('ellps') || terms.has('datum') || !terms.has('a');
  const named = lookUp(terms, 'ellps', ELLIPSOIDS) ?? ELLIPSOIDS.get(ofDatum);
  const semiMajorAxis = finiteNumber(numberOf(terms, 'a') ?? named?.[0], '+a');
  const semiMinorAxis = numberOf(terms, 'b');
  if (semiMinorAxis !== undefined) return ellipsoidOfAxes(semiMajorAxis, semiMinorAxis);
  const flattening = numberOf(terms, 'f');
  if (flattening !== undefined) return ellipsoidOfAxes(semiMajorAxis, semiMajorAxis * (1 - flattening));
  const ofName = isNamed ? named?.[1] : undefined;
  return { semiMajorAxis, inverseFlattening: numberOf(terms, 'rf') ?? ofName ?? 0 };
}

/** An empty shift says that latitudes and longitudes are WGS 84's as they stand. */
function shiftOf(terms: Terms): number[] | undefined {
  const grids = terms.get('nadgrids');
  if (grids === '@null') return [];
  if (grids !== undefined) throw new UnusableSystem(`it needs the grid file ${quoted(grids)}`);
  const numbers = terms.get('towgs84')?.split(',');
  return numbers?.map((number) => numberIn(number, '+towgs84'));
}

function lookUp<Value>(terms: Terms, key: string, known: Map<string, Value>): Value | undefined {
  const name = terms.get(key);
  if (name !== undefined && !known.has(name)) throw unsupported(`+${key}=${name}`);
  return known.get(name ?? '');
}

function numberOf(terms: Terms, key: string): number | undefined {
  return terms.has(key) ? numberIn(terms.get(key), `+${key}`) : undefined;
}

function numberIn(text: string | undefined, what: string): number {
  return finiteNumber(text ? Number(text) : undefined, what);
}

function unsupported(term: string): UnusableSystem {
  return new UnusableSystem(`${quoted(term)} is not supported`);
}
