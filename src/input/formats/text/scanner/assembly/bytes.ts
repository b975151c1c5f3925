export const TAB: u32 = 0x09;
export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const OPEN: u32 = 0x28;
export const CLOSE: u32 = 0x29;
export const PLUS: u32 = 0x2b;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const DOT: u32 = 0x2e;
export const SLASH: u32 = 0x2f;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** The digit's value; above 9 for any other byte. */
export function digitAt(at: usize): u32 {
  return byteAt(at) - ZERO;
}

const VECTOR = memory.data(16, 16);

/** A constant for a loop. V8 builds a literal anew at each use, but keeps what it loaded in a register. */
export function inRegister(constant: v128): v128 {
  v128.store(VECTOR, constant);
  return v128.load(VECTOR);
}
