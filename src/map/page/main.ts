import 'leaflet/dist/leaflet.css';
import './style.css';
import type { MapPage } from '../data.js';
import { CellMap } from './cells.js';
import { Shell } from './shell.js';
import { showZones } from './zones.js';

const page: MapPage = JSON.parse(document.getElementById('data')?.textContent ?? '');
const shell = new Shell(page);
if (page.layer.kind === 'zones') showZones(shell, page.layer);
else new CellMap(shell, page.layer);
