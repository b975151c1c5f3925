// Which property names the zones best.

import { wordsOf } from '../columns/names.js';
import { textOf } from './features.js';
import type { Zone } from './zones.js';

const NAME_WORD = /^(name|nom|nombre|nome|naam|namn|navn|nm|label|title|libelle|bezeichnung)$|name$|^name/;
const PLACE_WORD = /^(zone|area|district|neighbou?rhood|community|ward|region|county|city|town|state|country|borough)$/;
/** A name tells at least this share of the zones apart. */
const LEAST_DISTINCT_SHARE = 0.5;

export function withNames(zones: Zone[], properties: string[]): Zone[] {
  const [property] = nameProperties(zones, properties);
  return property === undefined ? zones : zones.map((zone) => ({ ...zone, name: commonText(zone, property) }));
}

/** The properties that read as names, best first. */
export function nameProperties(zones: Zone[], properties: string[]): string[] {
  const judged = properties.map((property) => {
    const words = wordsOf(property);
    const isCalledName = words.some((word) => NAME_WORD.test(word));
    const texts = zones.map((zone) => commonText(zone, property));
    const names = texts.filter(isCalledName ? (text) => /\p{L}/u.test(text) : readsAsName);
    return {
      property,
      distinctShare: new Set(names).size / zones.length,
      isWorded: texts.filter(readsAsName).length >= LEAST_DISTINCT_SHARE * zones.length,
      isCalledName,
      isCalledPlace: words.some((word) => PLACE_WORD.test(word)),
    };
  });
  const candidates = judged.filter(({ distinctShare }) => distinctShare >= LEAST_DISTINCT_SHARE);
  candidates.sort(
    (a, b) =>
      Number(b.isCalledName) - Number(a.isCalledName) ||
      Number(b.isWorded) - Number(a.isWorded) ||
      Number(b.isCalledPlace) - Number(a.isCalledPlace) ||
      b.distinctShare - a.distinctShare,
  );
  return candidates.map(({ property }) => property);
}

/** Empty unless the zone's features agree on it. */
export function commonText({ features }: Zone, property: string): string {
  const text = textOf(features[0], property);
  return features.every((feature) => textOf(feature, property) === text) ? text : '';
}

/** Unlike a code, a date or a link, a name is mostly letters. */
export function readsAsName(text: string): boolean {
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  const digits = text.match(/\d/g)?.length ?? 0;
  return letters >= 2 && letters > digits && text.length <= 80 && !/^(https?:|true$|false$|\{?[\da-f]{8}-)/i.test(text);
}
