// Writes the data files of dist/. It is a process of its own, so that it takes the core that compiling leaves idle.

import { buildBaseMap } from './base-map.js';
import { buildCrs } from './crs.js';
import { buildGazetteer } from './gazetteer.js';
import { buildLand } from './land.js';

buildGazetteer('dist/gazetteer.bin', 'dist/town-sizes.bin');
buildBaseMap('dist/coasts.bin', 'dist/borders.bin');
buildLand('dist/land.bin');
buildCrs('dist/crs-codes.br', 'dist/crs-datums.json');
