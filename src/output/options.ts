import { anyText, defaulted, oneOf, optional, toggle } from '../base/options.js';
import { rowLimit, tileUrl } from '../input/syntax.js';

export const outputOptions = {
  format: defaulted('--format <format>', 'csv or geojson', oneOf('csv', 'geojson'), 'csv'),
  header: toggle('--header', "start the CSV with its columns' names, where it has none"),
  expect: optional('--expect <file>', 'compare the result with an answer; exit 3 if it differs', anyText),
};

export const mapOptions = {
  map: toggle('--map', 'also write _map.html'),
  basemap: optional('--basemap <url>', 'street tiles for the map: https://…/{z}/{x}/{y}.png', tileUrl),
  overlay: optional('--overlay <file>', 'zones to draw on the map, as outlines with labels', anyText),
};

export const rowsOptions = {
  rows: toggle('--rows', "also write _rows.csv, the input's own rows in each finding; with - print them instead"),
};

/** These say what becomes of a result, and change nothing in it. */
export const DELIVERY_OPTIONS = { ...outputOptions, ...mapOptions, ...rowsOptions };

export const topOption = defaulted('--top <N|all>', 'how many cells to list', rowLimit, '50');
