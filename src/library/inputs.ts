// Tasks take an input by its path. Whatever else the caller gives gets a name, which then stands for it.

import { resolve } from 'node:path';
import { usageError } from '../base/errors.js';
import { listed } from '../base/phrases.js';
import type { Purpose, Rows } from '../input/objects.js';
import type { Source } from '../input/sources/source.js';
import type { Sources } from '../input/sources/sources.js';

/** The arguments and options that are inputs, and what is read from each. */
const PURPOSES = new Map<string, Purpose>([
  ['points', 'points'],
  ['other-points', 'points'],
  ['zones', 'zones'],
  ['population', 'points'],
  ['rectangles', 'zones'],
  ['bounds', 'zones'],
]);

export function isInput(parameter: string, value: unknown): boolean {
  const isBox = parameter === 'bounds' && !isGeoJson(value) && /^[^a-df-z]*$/i.test(String(value));
  return PURPOSES.has(parameter) && !isBox;
}

export class Inputs {
  /** What the caller's own iterable threw, if it did. */
  thrown: { error: unknown } | undefined;
  readonly #named = new Map<object, { name: string; purpose: Purpose }>();
  readonly #takenNames: Set<string>;

  /** `values` are all the arguments and options, so that no name hides a path among them. */
  constructor(values: unknown[]) {
    const paths = values.flatMap((value) => (isPathList(value) ? value : [value])).filter(isPath);
    this.#takenNames = new Set(paths.map(String));
  }

  /** The path by which a task is to know an input. */
  pathOf(parameter: string, value: unknown): string {
    if (isPath(value)) return String(value);
    if (isPathList(value) && value.length === 1) return String(value[0]);
    if (!isRows(value) && !isGeoJson(value)) {
      throw usageError(
        `${parameter} is neither a path nor data`,
        'Give a path, a list of paths, an array or iterable of rows, or a GeoJSON object.',
      );
    }
    // An iterator that is given twice, to be joined with itself, can still be run only once.
    const known = this.#named.get(value);
    if (known) return known.name;

    let name = isPathList(value) ? listed(value.map(String), 3) : parameter;
    while (this.#takenNames.has(name)) name += ' (as given)';
    this.#takenNames.add(name);
    this.#named.set(value, { name, purpose: PURPOSES.get(parameter) ?? 'points' });
    return name;
  }

  async registerWith(sources: Sources): Promise<void> {
    for (const [value, { name, purpose }] of this.#named) {
      const found = isPathList(value) ? await listAll(sources, value) : [await this.#inMemory(name, value, purpose)];
      sources.register(name, found);
    }
  }

  async #inMemory(name: string, value: object, purpose: Purpose): Promise<Source> {
    const { geoJsonSource, rowSource } = await import('../input/objects.js');
    if (!isRows(value)) return geoJsonSource(name, value as Record<string, unknown>);
    return rowSource(name, value, purpose, (error) => {
      this.thrown = { error };
    });
  }
}

/** A file that several of the paths lead to is read once. */
async function listAll(sources: Sources, paths: unknown[]): Promise<Source[]> {
  const byPath = new Map<string, Source>();
  for (const path of paths) {
    for (const source of await sources.list(String(path))) byPath.set(resolve(source.name), source);
  }
  return [...byPath.values()];
}

function isPath(value: unknown): boolean {
  return typeof value === 'string' || value instanceof String || value instanceof URL || Buffer.isBuffer(value);
}

function isPathList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0 && value.every(isPath);
}

function isRows(value: unknown): value is Rows {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function isGeoJson(value: unknown): value is object {
  return typeof value === 'object' && value !== null && 'type' in value && typeof value.type === 'string';
}
