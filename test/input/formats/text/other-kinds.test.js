import { expect, test } from 'vitest';
import { countAll, refusal, zipOf } from '../../../support/gis.js';
import { folderWith, needing, printed, shell } from '../../../support/run.js';
import { xlsOf } from '../../../support/xls.js';

const GPX =
  '<?xml version="1.0"?><gpx version="1.1"><trk><trkseg><trkpt lon="1.5" lat="2.5"/><trkpt lon="3.5" lat="4.5"/></trkseg></trk></gpx>';
const FILES = {
  'a.csv': 'lon,lat\n1.5,2.5\n3.5,4.5\n',
  "Joe's map.gpx": GPX,
  'a.zip': zipOf({ 'doc.gpx': GPX, 'files/icon.png': 'x' }),
  'a.gpx': GPX,
  'a.xls': xlsOf([
    ['lon', 'lat'],
    [1.5, 2.5],
    [3.5, 4.5],
  ]),
  'nested.zip': zipOf({ 'inner.zip': zipOf({ 'a.csv': 'lon,lat\n1.5,2.5\n3.5,4.5\n' }) }),
};

for (const [name, what, tools, make = ':'] of [
  ["Joe's map.gpx", 'GPX', ['ogr2ogr']],
  ['a.zip', 'GPX', ['ogr2ogr', 'unzip']],
  ['a.gpx', 'GPX', ['ogr2ogr']],
  ['a.gpx.gz', 'GPX', ['ogr2ogr'], 'gzip a.gpx'],
  ['a.xls', '(.xls)', ['ogr2ogr']],
  ['a.ods', 'OpenDocument', ['ogr2ogr'], 'ogr2ogr a.ods a.csv -oo AUTODETECT_TYPE=YES'],
  ['a.csv.bz2', 'bzip2', ['bzip2'], 'bzip2 a.csv'],
  ['a.csv.xz', 'xz', ['xz'], 'xz a.csv'],
  ['a.csv.zst', 'zstd', ['zstd'], 'zstd -q a.csv'],
  ['a.tgz', 'tar', ['tar'], 'tar -czf a.tgz a.csv'],
  ['nested.zip', 'a zip archive', ['unzip']],
]) {
  test(`the remedy for ${name} works (needs ${tools.join(' and ')})`, needing(...tools), () => {
    const cwd = folderWith(FILES);
    expect(shell(make, { cwd }).status).toBe(0);
    const [cause, remedy] = refusal(countAll(name), { cwd }).split('\n');
    expect(cause.slice(cause.indexOf(' is '))).toContain(what);
    const [, result, command] = /give (\S+) instead: (.*)/.exec(remedy);
    const { status, stderr } = shell(command, { cwd });
    expect(status, stderr).toBe(0);
    expect(printed(['-', 'rangequery', result, '0,0,9,9'], { cwd })).toBe('1.5,2.5\n3.5,4.5\n');
  });
}
