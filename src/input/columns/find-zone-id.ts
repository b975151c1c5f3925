// Finds the column of zone ids in a file without coordinates, by the name that it shares with a property of the zones.

import { failure } from '../../base/errors.js';
import { chooseAmong, listed, shellWord } from '../../base/phrases.js';
import type { Position } from './columns.js';
import { roleOf, wordsOf } from './names.js';
import type { Sample } from './sample.js';

const TRIP_START = /^(pu|pick ?up|start|origin|from) /;
const TRIP_END = /^(do|drop ?off|end|dest|destination|to) /;
/** A shapefile cuts names off at this length. */
const SHAPEFILE_NAME_LENGTH = 10;
/** Every table has these, and they number its own rows. */
const ROW_NUMBERS = /^(id|fid|gid|objectid|index|)$/;

function spaced(name: string): string {
  const split = name.replace(/^(PU|DO)(?=[A-Za-z])/, '$1 ').replace(/^(pu|do)(?=location)/, '$1 ');
  return wordsOf(split).join(' ').replace('pick up', 'pickup');
}

/** The properties that a column's name stands for, as `PULocationID` does for `LocationID`. */
export function propertiesNamedLike(columnName: string, properties: readonly string[]): string[] {
  const bare = (name: string) => name.replaceAll(' ', '');
  const whole = bare(spaced(columnName));
  const stem = bare(spaced(columnName).replace(TRIP_START, '').replace(TRIP_END, ''));
  return properties.filter((property) => {
    const name = bare(spaced(property));
    const mayBeCutOff = property.length === SHAPEFILE_NAME_LENGTH && name !== '';
    return name === whole || name === stem || (mayBeCutOff && stem.startsWith(name));
  });
}

/** The columns whose names make them likely to hold the zones' ids: a trip's start before its end. */
export function likelyZoneIdColumns(names: readonly string[], properties: readonly string[]): number[] {
  const keys = properties.filter((property) => !ROW_NUMBERS.test(spaced(property).replaceAll(' ', '')));
  const matching = [...names.keys()].filter((column) => propertiesNamedLike(names[column], keys).length > 0);
  const preferences = [
    (name: string) => !TRIP_END.test(spaced(name)),
    (name: string) => TRIP_START.test(spaced(name)),
    (name: string) => /(id|code|fips|key)$/.test(spaced(name)),
  ];
  let best = matching;
  for (const isPreferred of preferences) {
    const preferred = best.filter((column) => isPreferred(names[column]));
    if (preferred.length > 0) best = preferred;
  }
  return best;
}

export function zoneIdPosition(column: number): Position {
  return { kind: 'zone id', column, decimalComma: false };
}

/** Which end of a trip a column of positions, ids or times is about, if any. */
export function tripEndOf(name: string): 'start' | 'end' | undefined {
  if (TRIP_END.test(spaced(name)) || roleOf(wordsOf(name)) === 'end') return 'end';
  return TRIP_START.test(spaced(name)) || roleOf(wordsOf(name)) === 'start' ? 'start' : undefined;
}

export function findZoneIdColumn(sample: Sample, properties: readonly string[]): number {
  const likely = likelyZoneIdColumns(sample.names ?? [], properties);
  if (likely.length === 1) return likely[0];
  if (likely.length > 1) {
    const labels = likely.map((column) => sample.label(column));
    const choices = labels.map((label) => `--zone-id ${shellWord(label)}`);
    throw failure(`${sample.file}: the zone's id could be in ${labels.join(' or ')}`, chooseAmong(choices));
  }
  throw failure(
    `${sample.file}: no coordinates, and no column named like a property of the zones, among ${sample.describeColumns()}`,
    `Name the column of ids with --zone-id, and with --zone-key the property that it matches: ${listed(properties)}.`,
  );
}
