// Tasks that no index makes quick.

import { fileWith } from './run.js';

export const lines = (count, lineAt) => `${Array.from({ length: count }, (_, i) => lineAt(i)).join('\n')}\n`;

const scattered = (i) => [(i * i * 0.618034) % 10, (i * i * 0.754878) % 10];
const onCircle = (i) => `${Math.cos(i)},${Math.sin(i)}`;

export const heavyTasks = {
  'counting in a scribbled polygon'() {
    const ring = Array.from({ length: 100_001 }, (_, i) => scattered(i % 100_000));
    const zone = fileWith(JSON.stringify({ type: 'Polygon', coordinates: [ring] }), 'zone.geojson');
    return ['hotzoneanalysis', fileWith('5.1,5.2\n'.repeat(1e6)), zone];
  },
  'counting points that all lie at the very distance'() {
    return ['distancejoinquery', fileWith('0,0\n'.repeat(1e6)), fileWith(lines(200_000, onCircle)), '1', '--count'];
  },
  'listing points that all lie just too far'() {
    return ['distancejoinquery', fileWith('0,0\n'.repeat(1e6)), fileWith(lines(200_000, onCircle)), '0.99'];
  },
};
