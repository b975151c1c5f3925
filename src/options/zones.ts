import type { InputOptions } from '../input/columns/columns.js';
import type { Syntax, ValuesOf } from './option.js';
import { anyText, oneOf, optional } from './option.js';
import { distance } from './syntax.js';

/** How zones are labelled, and matched with rows that give ids. */
export const zoneOptions = {
  zoneName: optional('--zone-name <property>', 'the property that labels a zone', anyText),
  zoneId: optional('--zone-id <column>', "the rows' column of zone ids, where they have those for positions", anyText),
  zoneKey: optional('--zone-key <property>', "the zones' property that those ids match", anyText),
};

export type ZoneOptions = ValuesOf<typeof zoneOptions> & InputOptions;

/** Which places are a place's neighbours. */
export type BlockRule = 'queen' | 'rook' | { nearest: number } | { withinKm: number };

export const blockRule: Syntax<BlockRule> = {
  form: 'queen, rook, a number of nearest places (6), or a length with its unit (2km)',
  read(text) {
    const word = oneOf('queen', 'rook').read(text);
    if (word) return word;
    if (/^[1-9]\d{0,5}$/.test(text)) return { nearest: Number(text) };
    const radius = distance.read(text);
    return radius?.metric === 'great circle' ? { withinKm: radius.length } : undefined;
  },
};
