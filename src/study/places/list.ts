import type { StudyOptions } from '../options.js';
import { gridKind } from './grid.js';
import type { PlaceKind } from './kind.js';
import { zoneKind } from './zones.js';

/** The first that fits the options is used. */
const PLACE_KINDS: PlaceKind[] = [zoneKind, gridKind];

export function placeKindFor(options: StudyOptions): PlaceKind {
  return PLACE_KINDS.find((kind) => kind.fits(options)) ?? gridKind;
}
