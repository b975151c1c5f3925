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

/** Those of the longest list. Nothing for an object that has no list, or is a row with a position of its own. */
export function rowsInside(wrapper: Json): Json[] | undefined {
  const hasPosition = Object.entries(wrapper).some(([key, value]) => axisName(key) || asObject(value).coordinates);
  const [rows] = listsIn(wrapper).sort((a, b) => b.length - a.length);
  return hasPosition ? undefined : rows?.map(rowMaker(wrapper));
}

function listsIn(object: Json): unknown[][] {
  return Object.entries(object).flatMap(([key, value]) => {
    if (ABOUT_THE_ROWS.test(key)) return [];
    if (!Array.isArray(value)) return listsIn(asObject(value));
    return typeof value[0] === 'object' && value[0] !== null ? [value] : [];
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
