// Files whose names leave a doubt about which columns are meant.

import { DurationMicrosecond, makeData, RecordBatch, RecordBatchStreamWriter } from 'apache-arrow';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { sheetRow, workbookParts, zipOf } from '../../support/gis.js';
import { read, seconds } from '../../support/read.js';
import { fileWith } from '../../support/run.js';

const readText = (content, options) => read(fileWith(content), { options });

const workbook = (clock) =>
  zipOf(workbookParts({ a: sheetRow(1, 'lon', 'lat', 'date', 'time') + sheetRow(2, 7.5, 45.5, [45_352, 1], clock) }));

function withDuration() {
  const batch = new RecordBatch({ time: makeData({ type: new DurationMicrosecond(), length: 0 }) });
  const value = Buffer.from(RecordBatchStreamWriter.writeAll([batch]).toUint8Array(true)).toString('base64');
  const columnData = [
    { name: 'lon', data: [7.5] },
    { name: 'lat', data: [45.5] },
    { name: 'date', data: ['2024-03-01'], type: 'STRING' },
    { name: 'time', data: [80_100_000_000n], type: 'INT64' },
  ];
  return Buffer.from(parquetWriteBuffer({ columnData, kvMetadata: [{ key: 'ARROW:schema', value }] }));
}

test.each([
  [
    'a start before a source',
    'source_date,date_start,date_end,lon,lat\n2024-03-09,2024-03-01,2024-03-02,7.5,45.5\n',
    '00:00',
  ],
  ['an onset', 'date_infection,date_onset,date_outcome,lon,lat\n2024-02-20,2024-03-01,2024-03-20,7.5,45.5\n', '00:00'],
  ['a short Japanese era', '発生日,時刻,緯度,経度\nR6.3.1,22時15分頃,45.5,7.5\n', '22:15'],
  [
    "the event's place, and a joined name",
    'LOGDATE,YearShareDate,Actor_Lat,Actor_Lon,Action_Lat,Action_Lon\n20240301,2024.16,1.5,2.5,45.5,7.5\n',
    '00:00',
  ],
  ['a date before a length of time', 'lon,lat,created,elapsed_time\n7.5,45.5,2024-03-01,600000000\n', '00:00'],
  ['a date before numbers of another age', 'lon,lat,date,time\n7.5,45.5,2024-03-01,600000000000\n', '00:00'],
  ['a duration as the time of day', withDuration(), '22:15'],
  ['a share of a day', workbook(0.927083333333), '22:15'],
  ['a time of day on the first day of 1900', workbook([1.927083333333, 2]), '22:15'],
])('takes %s', async (_, content, clock) => {
  expect((await readText(content)).points).toEqual([[7.5, 45.5, seconds(`2024-03-01T${clock}`)]]);
});

test.each([
  [
    'ST,SX,SY,EX,EY\na,21.451,31.221,21.462,31.230\nb,21.471,31.241,21.480,31.236\n',
    ['--lon SX --lat SY', '--lon EX --lat EY'],
  ],
  ['code,SITE_X,SITE_Y\n5,1329000.5,1671000.5\n5,1329400.5,1671300.5\n', ['--lon SITE_X --lat SITE_Y --crs EPSG:CODE']],
  ['pohj_gk;ita_gk\n6673000.5;385500.5\n6673400.5;385900.5\n', ['--lon ita_gk --lat pohj_gk --crs EPSG:CODE']],
  ['a\t0.5\tb\t35.1\t139.2\nc\t0.7\td\t35.3\t139.4\n', ['--lon 5 --lat 4']],
  [
    'UTM X;UTM Y;Longitud;Latitud\n430100,5;4583100,5;2.162.600;41.394.600\n430600,5;4583600,5;2.168.500;41.399.100\n',
    ["--lon 'UTM X' --lat 'UTM Y' --crs EPSG:CODE"],
  ],
  ['lon,lat,visit_date,lab_date\n1,2,2024-03-01,2024-03-05\n', ['--time visit_date', '--time lab_date']],
])('offers flags to paste for %j', async (content, flags) => {
  const { message } = await readText(content).catch((error) => error);
  expect(message.split('Add one of these:\n    ')[1].split('\n    ')).toEqual(flags);
});

test('a column of lines is named', async () => {
  await expect(readText('id,path\na,"[[-8.611,41.151],[-8.612,41.152]]"\n')).rejects.toThrow(
    'path holds lines, not points',
  );
});

test("a drop-off that is paired with the pick-up's time draws a warning", async () => {
  const content =
    'pickup_time,dropoff_time,pickup_lon,pickup_lat,dropoff_lon,dropoff_lat\n2024-03-01 10:00,2024-03-01 11:00,1,2,3,4\n';
  const dropOff = { lon: 'dropoff_lon', lat: 'dropoff_lat' };
  expect((await readText(content, dropOff)).warnings).toEqual([expect.stringContaining('add --time dropoff_time')]);
  expect((await readText(content, { ...dropOff, time: 'pickup_time' })).warnings).toEqual([]);
  expect((await readText(content)).warnings).toEqual([]);
});
