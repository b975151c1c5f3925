// JSON that has its rows or features inside one object, as TopoJSON and the answers of web services do.

import { failure, reasonOf } from '../../../base/errors.js';
import { topojson } from '../../../base/libraries.js';
import { axisName } from '../../columns/names.js';
import { layerNamed, whichLayer } from '../format.js';
import { asObject, type Json } from './json.js';

/** These describe the rows, and are lists too. */
const ABOUT_THE_ROWS = /^(meta(data)?|schema|fields|columns|links|_links|errors|warnings)$/i;
/** Where Socrata, pandas, CKAN and others list the columns of rows that are bare lists. */
const COLUMN_LISTS = [['meta', 'view', 'columns'], ['columns'], ['fields'], ['schema', 'fields']];

interface List {
  name: string;
  items: unknown[];
}

/** Nothing for an object that has no list, or is a row with a position of its own. */
export function rowsInside(file: string, wrapper: Json, layer: string | undefined): Json[] | undefined {
  const lists = hasPosition(wrapper) ? [] : listsIn(wrapper);
  const likely = lists.some(holdsPoints) ? lists.filter(holdsPoints) : lists;
  const named = layerNamed(lists, layer);
  if (!named && likely.length > 1)
    throw whichLayer(
      file,
      'lists',
      likely.map(({ name }) => name),
      layer,
    );
  return (named ?? likely[0])?.items.map(rowMaker(wrapper));
}

export function hasListOfPoints(wrapper: Json): boolean {
  return listsIn(wrapper).some(holdsPoints);
}

function hasPosition(object: Json): boolean {
  return Object.entries(object).some(([key, value]) => axisName(key) || asObject(value).coordinates);
}

function holdsPoints({ items: [first] }: List): boolean {
  return hasPosition(asObject(first));
}

function listsIn(object: Json): List[] {
  return Object.entries(object).flatMap(([name, value]) => {
    if (ABOUT_THE_ROWS.test(name)) return [];
    if (!Array.isArray(value)) return listsIn(asObject(value));
    return typeof value[0] === 'object' && value[0] !== null ? { name, items: value } : [];
  });
}

/** Gives a row that is a bare list the names of the wrapper's columns. */
export function rowMaker(wrapper: Json): (item: unknown) => Json {
  const lists = COLUMN_LISTS.map((path) => path.reduce<unknown>((value, key) => asObject(value)[key], wrapper));
  const names = (lists.find(Array.isArray) ?? []).map((column: unknown) => {
    const { fieldName, name, id } = asObject(column);
    return String(fieldName ?? name ?? id ?? column);
  });
  return (item) => {
    if (!Array.isArray(item)) return asObject(item);
    return Object.fromEntries(item.map((value, column) => [names[column] ?? `column ${column + 1}`, value]));
  };
}

/** Of the object that `layer` names, or else of the only one. */
export function featuresOfTopology(name: string, topology: Json, layer: string | undefined): Json[] {
  const layers = Object.entries(asObject(topology.objects)).map(([key, object]) => ({ name: key, object }));
  const chosen = layerNamed(layers, layer) ?? (layers.length === 1 ? layers[0] : undefined);
  if (!chosen && layers.length > 1)
    throw whichLayer(
      name,
      'objects',
      layers.map((each) => each.name),
      layer,
    );
  const { feature } = topojson();
  try {
    return [{ ...feature(topology as never, chosen?.object as never), crs: topology.crs }];
  } catch (error) {
    throw failure(`${name}: the TopoJSON is damaged (${reasonOf(error)})`, 'Download or export it again.');
  }
}
