// The datum shift that WKT 2 and PROJJSON state in a bound system.

import { quoted } from '../../../messages/phrases.js';
import { finiteNumber, plainName, UnusableSystem } from '../system.js';

const AXES = ['x', 'y', 'z'];

/** As PROJ's `towgs84`. `values` are by plain name, in metres, arc-seconds and parts per million. */
export function helmertShift(target: string, method: string, values: Map<string, number>): number[] {
  if (!plainName(target).startsWith('wgs84')) throw new UnusableSystem(`it is bound to ${quoted(target)}`);
  const valueNamed = (name: string) => finiteNumber(values.get(name), 'its datum shift');
  const [kind] = /^(geocentrictranslations|positionvector|coordinateframe)/.exec(plainName(method)) ?? [];
  if (!kind) throw new UnusableSystem(`its datum shift, ${quoted(method)}, is not supported`);

  const translations = AXES.map((axis) => valueNamed(`${axis}axistranslation`));
  if (kind === 'geocentrictranslations') return translations;
  const sense = kind === 'coordinateframe' ? -1 : 1;
  const rotations = AXES.map((axis) => sense * valueNamed(`${axis}axisrotation`));
  return [...translations, ...rotations, valueNamed('scaledifference')];
}
