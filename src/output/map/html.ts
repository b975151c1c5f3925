import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { builtFile } from '../../base/package.js';
import { backdropOf, townOf } from './backdrop.js';
import type { MapPage } from './data.js';

/** Shorter lists gain nothing by being compressed. */
const SHORTEST_PACKED = 2000;

/** One file with everything in it. Its policy lets no script run but its own, and no request out but for tiles. */
export function mapHtml(given: Omit<MapPage, 'backdrop'>): string {
  const town = townOf(given.view);
  const title = town ? `${given.title} around ${town}` : given.title;
  const page: MapPage = { ...given, title, backdrop: backdropOf(given.view, given.closeUps) };
  const script = readFileSync(builtFile('map.js'), 'utf8');
  const style = readFileSync(builtFile('map.css'), 'utf8');
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${scriptHash}'`,
    "style-src 'unsafe-inline'",
    page.basemap ? 'img-src data: https: http:' : 'img-src data:',
  ];
  // Users' text appears only in here, where without `<` it cannot end the element.
  const data = JSON.stringify(page, packNumbers).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>hotspot</title>
<style>${style}</style>
</head>
<body>
<noscript>This map needs JavaScript. Open the file in a web browser.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Long lists of numbers are nearly all of a page, so they are compressed. page/main.ts unpacks them. */
function packNumbers(_: string, value: unknown): unknown {
  let first = value;
  while (Array.isArray(first)) first = first[0];
  if (!Array.isArray(value) || typeof first !== 'number') return value;
  const text = JSON.stringify(value);
  return text.length < SHORTEST_PACKED ? value : { packed: deflateRawSync(text).toString('base64') };
}
