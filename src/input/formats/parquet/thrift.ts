// Footers and page headers are structs in Thrift's compact protocol. hyparquet allocates whatever length a list in one
// claims, so each is walked here first, to see that it is all there.

const TRUE = 1;
const FALSE = 2;
const BYTE = 3;
const I16 = 4;
const I32 = 5;
const I64 = 6;
const DOUBLE = 7;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;
const LONG_LIST = 15;
const MOST_DEPTH = 32;
const MOST_VARINT_BITS = 70;

class CutOff extends Error {}

/** Whether the bytes start with a whole struct. Throws if more bytes could not make them one. */
export function startsWithStruct(bytes: Uint8Array): boolean {
  try {
    new Walker(bytes).skipValue(STRUCT, 0);
    return true;
  } catch (error) {
    if (error instanceof CutOff) return false;
    throw error;
  }
}

class Walker {
  #at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  skipValue(type: number, depth: number): void {
    if (depth > MOST_DEPTH) throw new Error('its metadata is nested too deeply');
    if (type === I16 || type === I32 || type === I64) this.#varint();
    else if (type === STRUCT) this.#skipFields(depth + 1);
    else if (type === LIST) this.#skipList(depth + 1);
    else if (type === BINARY) this.#skip(this.#varint());
    else if (type === DOUBLE) this.#skip(8);
    else if (type === BYTE || type === TRUE || type === FALSE) this.#skip(1);
    else throw new Error('its metadata has a value of no known type');
  }

  #skipFields(depth: number): void {
    for (let header = this.#byte(); (header & 0xf) !== 0; header = this.#byte()) {
      const type = header & 0xf;
      const idFollows = header >> 4 === 0;
      if (idFollows) this.#varint();
      // A field's boolean is all in its type.
      if (type !== TRUE && type !== FALSE) this.skipValue(type, depth);
    }
  }

  #skipList(depth: number): void {
    const header = this.#byte();
    const length = header >> 4 === LONG_LIST ? this.#varint() : header >> 4;
    for (let index = 0; index < length; index++) this.skipValue(header & 0xf, depth);
  }

  #varint(): number {
    let value = 0;
    for (let bits = 0, scale = 1; bits < MOST_VARINT_BITS; bits += 7, scale *= 128) {
      const byte = this.#byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new Error('its metadata has a number without an end');
  }

  #byte(): number {
    this.#skip(1);
    return this.bytes[this.#at - 1];
  }

  #skip(count: number): void {
    this.#at += count;
    if (this.#at > this.bytes.length) throw new CutOff();
  }
}
