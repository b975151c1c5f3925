// The projections in which proj4 agrees with PROJ, and what WKT and PROJJSON call them and their parameters.

import { quoted } from '../../base/phrases.js';
import { finiteNumber, type Projection, plainName, UnusableSystem } from './system.js';

export type Measure = 'angle' | 'length' | 'ratio';

interface Parameter {
  name: string;
  /** In degrees or metres. WKT 1 gives no unit with a value, so it has to be told what is measured. */
  value(measure: Measure): number;
}

type Values = Record<string, number>;

const PARAMETERS: [key: string, measure: Measure, names: RegExp][] = [
  ['lat_0', 'angle', /^latitudeof(origin|naturalorigin|falseorigin|center|projectioncentre)$/],
  ['lon_0', 'angle', /^(centralmeridian|longitudeof(origin|naturalorigin|falseorigin|center|projectioncentre))$/],
  ['lat_1', 'angle', /^(standardparallel1|latitudeof(1st)?standardparallel)$/],
  ['lat_2', 'angle', /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  ['lat_ts', 'angle', /^(pseudostandardparallel1|latitudeofpseudostandardparallel)$/],
  ['alpha', 'angle', /^(azimuth(ofinitialline|atprojectioncentre)?|colatitudeofconeaxis)$/],
  ['gamma', 'angle', /^(rectifiedgridangle|anglefromrectifiedtoskewgrid|xyplanerotation)$/],
  ['k_0', 'ratio', /^scalefactor(atnaturalorigin|oninitialline|atprojectioncentre|onpseudostandardparallel)?$/],
  ['x_0', 'length', /^(falseeasting|eastingat(falseorigin|projectioncentre))$/],
  ['y_0', 'length', /^(falsenorthing|northingat(falseorigin|projectioncentre))$/],
  ['h_0', 'length', /^(height|projectionplaneoriginheight)$/],
  ['x_scale', 'ratio', /^xscale$/],
  ['y_scale', 'ratio', /^yscale$/],
];

const METHODS: [names: RegExp, make: (values: Values) => Projection][] = [
  [/^(transversemercator(southorientated)?|gausskruger)$/, named('tmerc')],
  [/^lambert(conformalconic|conicconformal)(1sp|2sp)?$/, lambertConic],
  [/^albers(conicequalarea|equalarea)?$/, named('aea')],
  [/^lambertazimuthalequalarea$/, named('laea')],
  [/^(double|oblique)stereographic$/, named('sterea')],
  [/^(stereographic|polarstereographicvarianta)$/, named('stere')],
  [/^(polarstereographic(variantb)?|stereographic(north|south)pole)$/, polarStereographic],
  [/^mercator(1sp|2sp|varianta|variantb)?$/, mercator],
  [/^cassini(soldner)?$/, named('cass')],
  [/^(american)?polyconic$/, named('poly')],
  [/^newzealandmapgrid$/, named('nzmg')],
  [/^(igacplanocartesiano|colombiaurban)$/, named('col_urban')],
  [/^sinusoidal$/, named('sinu')],
  [/^krovak(northorientated)?$/, krovak],
  [/^(hotineobliquemercator(azimuthcenter|variantb)|rectifiedskeworthomorphiccenter)$/, obliqueAboutCentre],
  [
    /^(hotineobliquemercator(azimuthnaturalorigin|varianta)?|rectifiedskeworthomorphicnaturalorigin)$/,
    obliqueAboutOrigin,
  ],
];

function isWebMercator(method: string): boolean {
  return /^(mercatorauxiliarysphere|popularvisualisationpseudomercator)$/.test(plainName(method));
}

export function projectionOf(method: string, parameters: Parameter[]): Projection {
  if (isWebMercator(method)) return webMercator(parameters);
  const [, make] = METHODS.find(([names]) => names.test(plainName(method))) ?? [];
  if (!make) throw new UnusableSystem(`its projection, ${quoted(method)}, is not supported`);
  return make(valuesOf(parameters));
}

function valuesOf(parameters: Parameter[]): Values {
  const values: Values = {};
  for (const parameter of parameters) {
    const known = PARAMETERS.find(([, , names]) => names.test(plainName(parameter.name)));
    if (!known) throw new UnusableSystem(`its parameter ${quoted(parameter.name)} is not supported`);
    const [key, measure] = known;
    const value = finiteNumber(parameter.value(measure), quoted(parameter.name));
    // Units are given to about 15 digits, and a pole or a right angle has to come out as exactly 90.
    values[key] = Number(value.toPrecision(13));
  }
  return values;
}

function named(proj: string): (values: Values) => Projection {
  return (values) => ({ proj, ...values });
}

/** A single standard parallel may be left out, and is then the origin's. */
export function lambertConic(values: Values): Projection {
  // PROJ's own programs disagree about the origin of such a cone.
  if (values.lat_0 === undefined && values.lat_2 === undefined) {
    throw new UnusableSystem('it has no latitude of origin');
  }
  const { lat_1 = values.lat_0 ?? 0, lat_2 = lat_1 } = values;
  return { proj: 'lcc', ...values, lat_1, lat_2 };
}

/** GDAL's WKT 1 calls the latitude of true scale the latitude of the origin. */
function polarStereographic({ lat_0 = 90, lat_1 = lat_0, ...values }: Values): Projection {
  const pole = lat_1 < 0 ? -90 : 90;
  if (lat_1 === pole) return { proj: 'stere', ...values, lat_0: pole };
  return { proj: 'stere', ...values, lat_0: pole, lat_ts: lat_1 };
}

function mercator({ lat_0 = 0, lat_1 = lat_0, ...values }: Values): Projection {
  return lat_1 === 0 ? { proj: 'merc', ...values } : { proj: 'merc', ...values, lat_ts: lat_1 };
}

function webMercator(parameters: Parameter[]): Projection {
  const sphereType = parameters.find(({ name }) => plainName(name) === 'auxiliaryspheretype');
  if (sphereType?.value('ratio')) throw new UnusableSystem('its type of auxiliary sphere is not supported');
  const others = parameters.filter((parameter) => parameter !== sphereType);
  return { ...mercator(valuesOf(others)), proj: 'webmerc' };
}

/** ESRI turns the axes by parameters. Only the turn to eastings and northings is supported. */
function krovak({ x_scale = -1, y_scale = 1, gamma = 90, ...values }: Values): Projection {
  if (x_scale !== -1 || y_scale !== 1 || gamma !== 90) throw new UnusableSystem('its axes point south and west');
  return { proj: 'krovak', ...values };
}

/** Along a parallel, as in Switzerland and Hungary, PROJ takes the Swiss formulas. */
function obliqueAboutCentre({ lon_0 = 0, alpha = 0, gamma = alpha, ...values }: Values): Projection {
  const isRightAngle = (angle: number) => Math.abs(angle - 90) < 1e-4;
  if (isRightAngle(alpha) && isRightAngle(gamma)) return { proj: 'somerc', ...values, lon_0 };
  return { proj: 'omerc', ...values, lonc: lon_0, alpha, gamma };
}

function obliqueAboutOrigin({ lon_0 = 0, alpha = 0, gamma = alpha, ...values }: Values): Projection {
  return { proj: 'omerc', ...values, lonc: lon_0, alpha, gamma, no_uoff: true };
}
