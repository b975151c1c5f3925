import { join } from 'node:path';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { rangeQuery } from '../../../dist/index.js';
import { seededRandom } from '../../../resources/synthetic.js';
import { HotspotError } from '../../../src/base/errors.ts';
import { parseOptions } from '../../../src/base/options.ts';
import { filterOptions } from '../../../src/input/options.ts';
import { read } from '../../support/read.js';
import { fileWith, folderWith, hotspot, printed, SLOW, summaryOf, text } from '../../support/run.js';

const EVERYWHERE = '-180,-90,180,90';
const optionsOf = (given) => parseOptions(filterOptions, given);

describe('filters agree with brute force', SLOW, () => {
  const KINDS = ['Theft', 'THEFT', 'theft, petty', 'Arson', 'Café', 'say "hi"', 'kind', ''];
  const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
  const random = seededRandom(41);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const rows = Array.from({ length: 400 }, (_, index) => ({
    x: random() < 0.05 ? null : index + 0.5,
    kind: pick(KINDS),
    amount: pick([null, -2, 0, 1, 2.5, 9, 10, 100]),
    time: random() < 0.05 ? null : new Date(Date.UTC(1969, 11, 24) + Math.floor(random() * 16 * 48) * 1800e3),
  }));

  const inQuotes = (value) => `"${value.replaceAll('"', '""')}"`;
  const header = 'lon,kind,amount,time,lat';
  const csv = (line) => [header, ...rows.map(line)].join('\n');
  const plainLine = ({ x, kind, amount, time }, index) => {
    const noRow = ['\n,,,,', `\n${header}`, '\n'][index % 50] ?? '';
    return `${x ?? ''},${inQuotes(kind)},${amount ?? ''},${time?.toISOString() ?? ''},1.5${noRow}`;
  };
  // The scanner stops at a quote that follows a space, and reads no exponent.
  const oddLine = ({ x, kind, amount, time }) =>
    `${x ?? ''}, ${inQuotes(` ${kind} `)},${amount?.toExponential() ?? 'NA'},${time?.toISOString() ?? ''},1.5`;
  const column = (name, type, value) => ({ name, type, data: rows.map(value) });
  const columnData = [
    column('lon', 'DOUBLE', ({ x }) => x),
    column('lat', 'DOUBLE', () => 1.5),
    column('kind', 'STRING', ({ kind }) => kind || null),
    column('amount', 'DOUBLE', ({ amount }) => amount),
    column('time', 'TIMESTAMP', ({ time }) => time),
  ];

  const signs = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');
  const holds = (value, sign, other) => {
    if (value === null) return sign === '!=';
    const answers = { '=': value === other, '!=': value !== other, '<': value < other, '>': value > other };
    return answers[sign] ?? (answers[sign[0]] || value === other);
  };
  const onKind = fc.tuple(fc.constantFrom('=', '!='), fc.subarray(KINDS, { minLength: 1 })).map(([sign, kinds]) => ({
    text: `KIND${sign}${kinds.map((kind) => inQuotes(kind.toUpperCase())).join(', ')}`,
    keeps: (row) => kinds.some((kind) => kind.toLowerCase() === row.kind.toLowerCase()) === (sign === '='),
  }));
  const onPart = fc.constantFrom('hef', 'é', 'n').map((part) => ({
    text: `kind~${part.toUpperCase()}`,
    keeps: (row) => row.kind.toLowerCase().includes(part),
  }));
  const onAmount = fc.tuple(signs, fc.constantFrom(-2, 0, 2.5, 9, 10)).map(([sign, amount]) => ({
    text: `amount ${sign} ${amount.toFixed(2)}`,
    keeps: (row) => holds(row.amount, sign, amount),
  }));
  const onDate = fc
    .tuple(signs, fc.constantFrom('1969-12-28', '1970-01-03', '1970-01', '1969'))
    .map(([sign, date]) => ({
      text: `time${sign}${date}`,
      keeps: (row) => holds(row.time?.toISOString().slice(0, date.length) ?? null, sign, date),
    }));
  const filters = fc.record({
    conditions: fc.array(fc.oneof(onKind, onPart, onAmount, onDate), { maxLength: 3 }),
    hours: fc.option(fc.uniqueArray(fc.nat(23), { minLength: 2, maxLength: 2 }), { nil: undefined, freq: 2 }),
    days: fc.option(fc.subarray(DAYS, { minLength: 1 }), { nil: undefined, freq: 2 }),
  });

  function fateOf(row, { conditions, hours, days }) {
    if (!conditions.every(({ keeps }) => keeps(row))) return 'filtered';
    if ((hours || days) && !row.time) return 'missing';
    if (days && !days.includes(row.time.toUTCString().slice(0, 3).toLowerCase())) return 'filtered';
    if (hours && (row.time.getUTCHours() - hours[0] + 24) % 24 >= (hours[1] - hours[0] + 24) % 24) return 'filtered';
    return row.x === null ? 'missing' : 'kept';
  }

  test.each([
    ['the scanner', csv(plainLine)],
    ['the careful reader', csv(oddLine)],
    ['Parquet', Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 150 }))],
  ])('on %s', async (_, content) => {
    const path = fileWith(content);
    const agrees = async (chosen, chunkBytes) => {
      const where = chosen.conditions.map((condition) => condition.text);
      const options = optionsOf({ where, hours: chosen.hours?.join('-'), days: chosen.days?.join() });
      const { points, ...tally } = await read(path, { time: 'no', options, chunkBytes });
      const withFate = (fate) => rows.filter((row) => fateOf(row, chosen) === fate);
      expect(points.map(([x]) => x)).toEqual(withFate('kept').map(({ x }) => x));
      const counts = { filtered: withFate('filtered').length, missing: withFate('missing').length };
      expect(tally).toMatchObject({ rows: rows.length, unreadable: 0, ...counts });
    };
    await fc.assert(fc.asyncProperty(filters, fc.constantFrom(700, 1 << 20), agrees), { seed: 5, numRuns: 60 });
  });
});

describe('--where', () => {
  const keptOf = async (values, where) => {
    const content = `x;y;v\n${values.map((value, index) => `${index}.5;1.5;${value}\n`).join('')}`;
    const { points } = await read(fileWith(content), { time: 'no', options: optionsOf({ where }) });
    return points.map(([x]) => values[Math.floor(x)]);
  };

  test.each([
    ['v=617733123456789503', ['617733123456789503', '617733123456789511'], ['617733123456789503']],
    ['v=810,x', ['0810', '810.0', 'X', '81'], ['0810', '810.0', 'X']],
    ['v!=1,3', ['1', '2', '3e0', ''], ['2', '']],
    ['v=', ['', 'NA', 'a'], ['', 'NA']],
    ['v<c', ['A', 'b', 'C', ''], ['A', 'b']],
    ['v=strasse', ['Straße', 'Weg'], ['Straße']],
    ['v>2015-02-01', ['2/1/2015 11:00 PM', '2/10/2015 1:00 AM', '12/1/2014 1:00 AM'], ['2/10/2015 1:00 AM']],
    ['v<2015-02-01', [...Array(99).fill('01/02/2015'), '25/01/2015'], ['25/01/2015']],
    ['v>=2015-01-01T12:00', ['1420113599', '1420113600'], ['1420113600']],
  ])('%s', async (where, values, kept) => {
    expect(await keptOf(values, where)).toEqual(kept);
  });

  test.each([
    ['v>ten', ['9'], /holds numbers/],
    ['v>soon', ['2015-01-01'], /Write a date as/],
    ['v>9:00', ['10:00'], /use --hours/],
    ['v>2015-01-01', ['01/02/2015'], /day and month are ambiguous in v/],
    ['w=1', ['1'], /--where "w" is not among/],
    ['v>1,2', ['1'], /is not valid/],
    ['v=>1', ['1'], /is not valid/],
    ['v="a', ['1'], /is not valid/],
    [Array(21).fill('v=1'), ['1'], /The most is 20/],
  ])('refuses %s', async (where, values, message) => {
    await expect(keptOf(values, where)).rejects.toThrow(message);
  });

  test('any text is read or refused', () => {
    const pieces = fc.constantFrom(...'a1"=!<>~,-: ', 'mon', '22');
    const isReadOrRefused = (key, written) => {
      try {
        return optionsOf({ [key]: written })[key] !== undefined;
      } catch (error) {
        return error instanceof HotspotError;
      }
    };
    const property = fc.property(
      fc.constantFrom('where', 'hours', 'days'),
      fc.string({ unit: pieces }),
      isReadOrRefused,
    );
    fc.assert(property, { seed: 6, numRuns: 3000 });
  });
});

describe('on the command line', () => {
  const CRIMES = `type,value,time,lon,lat
theft,5,2015-01-02 23:00,1.5,2.5
arson,9,never,,
theft,20,2015-01-03 12:00,2.5,2.5
fraud,30,2015-01-05 01:00,3.5,2.5
`;
  const crimes = fileWith(CRIMES);

  test('repeats add up, wherever they stand, and each task has its own', () => {
    const output = folderWith();
    const query = ['rangequery', crimes, EVERYWHERE, '--count'];
    const args = ['--where', 'type!=arson', output, '--where', 'value>5', ...query, '--where', 'type=theft', ...query];
    const { stderr } = hotspot([...args, '--strict']);
    expect(stderr).toContain('read 4 rows (3 filtered out)');
    expect(summaryOf(join(output, 'rangequery'))).toMatchObject({
      options: { where: ['type!=arson', 'value>5', 'type=theft'] },
      inputs: [{ rows: 4, filtered: 3, missing: 0, unreadable: 0 }],
      warnings: [],
    });
    expect(text(output, 'rangequery-2/part-00000.csv')).toBe('rangequery\n2\n');
  });

  test('a slip in a list of values is pointed out, wherever in the first rows the right one is', () => {
    const types = [...Array(500).fill('theft'), 'Burglary', 'B-12'];
    const path = fileWith(`type,lon,lat\n${types.map((type) => `${type},1.5,2.5\n`).join('')}`);
    const warned = (list) => hotspot(['-q', '-', 'rangequery', path, EVERYWHERE, '--where', `type=${list}`]).stderr;
    expect(warned('theft,burglery')).toMatch(
      /type is never "burglery" in the first 502 rows\n {2}Did you mean "Burglary"\?/,
    );
    expect(['THEFT,burglary', 'theft,arson', 'theft,B-13', 'theft,'].map(warned)).toEqual(['', '', '', '']);
  });

  test('a kept row is reported on its own line', () => {
    expect(hotspot(['-', 'rangequery', crimes, EVERYWHERE, '--where', 'type=arson', '--strict']).stderr).toContain(
      'points.csv:3: lon has no value',
    );
  });

  test("only a join's first file is filtered", () => {
    const args = ['-', 'distancejoinquery', crimes, fileWith('1.5,2.5\n2.5,2.5\n'), '9', '--count'];
    expect(printed([...args, '--where', 'type=theft', '--days', 'sat-mon'])).toBe('distancejoinquery\n2\n');
  });

  test.each([
    [0, 'rangequery', EVERYWHERE],
    [1, 'hotcellanalysis'],
    [1, 'hotspotanalysis', '--cell-size', '200m'],
    [1, 'hotareaanalysis'],
    [1, 'emerginganalysis'],
  ])('a filter that keeps nothing shows the values, with status %i in %s', (status, task, ...args) => {
    expect(hotspot(['-', task, crimes, ...args, '--where', 'type=thief'])).toMatchObject({
      status,
      stderr: expect.stringMatching(/keep none of 4 rows\n.*values of type.*"theft" \(2\), "arson" \(1\)/),
    });
  });

  test.each([
    ['--hours', '22-6', 'date,x,y\n2015-01-01,1,2\n', /--hours needs the time of day/],
    ['--hours', '22-6', 'date,x,y\n2015-01-01T05:00Z,1,2\n2015-07-01T04:00Z,1,2\n', /--hours needs the time of day/],
    ['--days', 'sat', 'month,x,y\n2015-01,1,2\n', /--days needs whole dates/],
    ['--days', 'sat', 'x,y\n1,2\n', /no time column/],
  ])('%s %s is refused for %j', (flag, value, content, message) => {
    expect(hotspot(['-', 'rangequery', fileWith(content), EVERYWHERE, flag, value]).stderr).toMatch(message);
  });

  test('cells are square at the latitude of the rows that are kept', () => {
    const north = Array.from({ length: 30 }, (_, i) => `a,${10 + (i % 7) / 100},${60 + (i % 4) / 100}\n`).join('');
    const run = (rows, ...args) =>
      printed(['-', 'hotspotanalysis', fileWith(`k,lon,lat\n${rows}`), '--cell-size', '1km', ...args]);
    expect(run('b,10.5,1.5\n'.repeat(2000) + north, '--where', 'k=a')).toBe(run(north));
  });

  test('the library takes one condition or a list', async () => {
    expect(await rangeQuery(crimes, EVERYWHERE, { where: 'type=theft,fraud', hours: '22-6', count: true })).toBe(2);
    expect(await rangeQuery(crimes, EVERYWHERE, { where: ['type=theft', 'value<9'] })).toEqual([{ x: 1.5, y: 2.5 }]);
  });
});
