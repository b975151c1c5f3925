// Writes the sample files beside this script: node resources/generate.js

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { districts, originalLine, rectangles, trips } from './synthetic.js';

export function sampleFiles() {
  return {
    'trips.csv': Array.from(trips({ seed: 1, count: 8000 }), originalLine).join(''),
    'zones.csv': `${rectangles({ seed: 2, count: 60 }).join('\n')}\n`,
    'districts.geojson': districts({ columns: 7, rows: 7, detail: 6 }),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, text] of Object.entries(sampleFiles())) writeFileSync(new URL(name, import.meta.url), text);
}
