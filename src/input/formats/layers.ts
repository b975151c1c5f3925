// `--layer`: which of a file's sheets, layers or members is meant.

import { failure, type HotspotError } from '../../messages/errors.js';
import { listed, quoted, shellWord } from '../../messages/phrases.js';

const MOST_LISTED = 40;

/** `book.xlsx/2019` names a member of a zip, and a sheet in it. */
export function layerNamed<Layer extends { name: string }>(layers: Layer[], wanted?: string): Layer | undefined {
  if (wanted === undefined) return undefined;
  const spellings = [wanted, wanted.slice(wanted.lastIndexOf('/') + 1)].map((name) => name.toLowerCase());
  const exact = layers.find(({ name }) => name === wanted);
  return exact ?? layers.find(({ name }) => spellings.includes(name.trim().toLowerCase()));
}

/** `what` is such as `sheets`. */
export function whichLayer(file: string, what: string, names: string[], wanted: string | undefined): HotspotError {
  const choices = listed(names.map(quoted), MOST_LISTED);
  const cause =
    wanted === undefined
      ? `${file} has several ${what}`
      : `${file}: --layer ${quoted(wanted)} is not one of its ${what}`;
  return failure(`${cause}: ${choices}`, `Pick one, as in --layer ${shellWord(names[0])}`);
}
