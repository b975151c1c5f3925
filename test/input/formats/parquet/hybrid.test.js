import { expect, test } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { HybridDecoder } from '../../../../src/input/formats/parquet/encodings.ts';
import { PageBytes } from '../../../../src/input/formats/parquet/pages.ts';
import { twosComplement } from './support.js';

const littleEndian = (integer, bytes) => twosComplement(integer, bytes).reverse();

function packedRun(numbers, width) {
  const bits = numbers.reduceRight((sum, number) => (sum << BigInt(width)) | BigInt(number), 0n);
  const groups = numbers.length / 8;
  return [(groups << 1) | 1, ...littleEndian(bits, groups * width)];
}

const repeatedRun = (numbers, width) => [
  numbers.length << 1,
  ...littleEndian(BigInt(numbers[0]), Math.ceil(width / 8)),
];

function* byteByByte(bytes) {
  for (const byte of bytes) yield Uint8Array.of(byte);
}

test('runs of every width are read alike, wherever batches and pieces end', () => {
  const random = seededRandom(1);
  const upTo = (most) => 1 + Math.floor(random() * most);
  for (let width = 1; width <= 32; width++) {
    const number = () => upTo(2 ** width) - 1;
    const expected = [];
    const bytes = [];
    for (let run = 0; run < 30; run++) {
      const isPacked = random() < 0.5;
      const numbers = isPacked ? Array.from({ length: 8 * upTo(5) }, number) : Array(upTo(60)).fill(number());
      expected.push(...numbers);
      bytes.push(...(isPacked ? packedRun(numbers, width) : repeatedRun(numbers, width)));
    }

    const page = new PageBytes();
    page.start(byteByByte(bytes));
    const decoder = new HybridDecoder(page);
    decoder.start(width);
    const actual = [];
    while (actual.length < expected.length) {
      const batch = new Int32Array(Math.min(upTo(90), expected.length - actual.length));
      decoder.read(batch, batch.length);
      actual.push(...new Uint32Array(batch.buffer));
    }
    expect(actual, `width ${width}`).toEqual(expected);
  }
});
