import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { builtFile } from '../runtime/built-files.js';
import type { MapPage } from './data.js';

/** One file with everything in it. Its policy lets no script run but its own, and no request out but for tiles. */
export function mapHtml(page: MapPage): string {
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
  const data = JSON.stringify(page).replaceAll('<', '\\u003c');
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
