// Awkward inputs that people really have. Each is set against an ordinary one of its size.

import { hotspot, OUTPUT } from './contenders.js';
import { dataFiles } from './data.js';

export async function awkward() {
  const [tenth, addresses, stray] = await dataFiles('tenth.csv', 'addresses.csv', 'stray-date.csv');
  const [coast, tracts] = await dataFiles('coastline.geojson', 'polygons-10.geojson');
  const fine = ['--cell-size', '0.002'];
  const commands = {
    'a million rows on 3,000 addresses': hotspot('-', 'distancejoinquery', addresses, addresses, '200m', '--count'),
    'a date in 2088': hotspot(OUTPUT, 'hotspotanalysis', stray, ...fine),
    'a date in 2088, emerging': hotspot(OUTPUT, 'emerginganalysis', stray),
    'a coastline of a million vertices': hotspot(OUTPUT, 'hotzoneanalysis', tenth, coast),
    '100,000 tracts': hotspot(OUTPUT, 'hotspotanalysis', tenth, '--zones', tracts, '--time-step', 'none'),
    '100,000 tracts, 8 nearest': hotspot(OUTPUT, 'hotspotanalysis', tracts, '--weight', 'cases', '--block', '8'),
    'world-wide bounds': hotspot(
      OUTPUT,
      'hotspotanalysis',
      tenth,
      '--bounds',
      '-180,-90,180,90',
      '--time-step',
      'none',
    ),
    'world-wide bounds, by day': hotspot(
      OUTPUT,
      'hotspotanalysis',
      tenth,
      '--bounds',
      '-180,-90,180,90',
      '--cell-size',
      '0.05',
    ),
  };
  return {
    title: 'Awkward inputs, of about a million rows each',
    commands: { ordinary: hotspot(OUTPUT, 'hotspotanalysis', tenth, ...fine), ...commands },
    claims: Object.keys(commands).map((label) => ({ ratio: [label, 'ordinary'] })),
  };
}
