import 'leaflet/dist/leaflet.css';
import './style.css';
import './panel.css';
import './print.css';
import { inflateSync, strFromU8 } from 'fflate';
import type { MapPage } from '../data.js';
import { CellMap } from './cells.js';
import { showFindings } from './findings.js';
import { Shell } from './shell.js';
import { showZones } from './zones.js';

function unpackNumbers(_: string, value: { packed?: string } | null): unknown {
  if (value?.packed === undefined) return value;
  const bytes = Uint8Array.from(atob(value.packed), (character) => character.charCodeAt(0));
  return JSON.parse(strFromU8(inflateSync(bytes)));
}

const page: MapPage = JSON.parse(document.getElementById('data')?.textContent ?? '', unpackNumbers);
const shell = new Shell(page);
if (page.layer.kind === 'zones') showZones(shell, page.layer);
else if (page.layer.kind === 'findings') showFindings(shell, page.layer);
else new CellMap(shell, page.layer);
