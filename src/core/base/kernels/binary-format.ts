// As much of WebAssembly's binary format as one function of arithmetic needs. Libraries for it take megabytes.

/** Bytes, in lists of any depth. */
export type Code = number | Code[]

const flatten = (code: Code) => ([code] as number[]).flat(Infinity)

const unsigned = (value: number): Code => (value < 128 ? value : [(value & 127) | 128, unsigned(value >> 7)])
const signed = (value: number): Code =>
  value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)]
const list = (items: Code[]): Code => [unsigned(items.length), items]
const sized = (code: Code) => list(flatten(code))
const text = (ascii: string) => list([...ascii].map((letter) => letter.charCodeAt(0)))

export const types = { i32: 0x7f, f64: 0x7c, v128: 0x7b }

const EMPTY = 0x40
const END = 0x0b
const vector = (opcode: number): Code => [0xfd, unsigned(opcode)]
/** Each value is aligned to 8 bytes. */
const at = (offset: number): Code => [3, unsigned(offset)]

// prettier-ignore
const PAIR_OPCODES = {
  splat: 20, eq: 71, ne: 72, lt: 73, gt: 74, le: 75, ge: 76, not: 77, and: 78, or: 80, xor: 81, bitselect: 82,
  anyTrue: 83, ceil: 116, floor: 117, allTrue: 195, shiftLeft: 203, abs: 236, neg: 237, sqrt: 239, add: 240,
  sub: 241, mul: 242, div: 243, min: 244, max: 245, pmin: 246, pmax: 247,
}

/** Instructions on a pair of 64-bit values. */
export const pair = {
  apply: (name: keyof typeof PAIR_OPCODES, ...operands: Code[]): Code => [
    operands,
    vector(PAIR_OPCODES[name]),
  ],
  load: (address: Code, offset = 0): Code => [address, vector(0), at(offset)],
  loadTwice: (address: Code, offset = 0): Code => [address, vector(10), at(offset)],
  /** Keeps the first lane of `value`. */
  loadSecond: (value: Code, address: Code, offset = 0): Code => [address, value, vector(87), at(offset), 1],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, vector(11), at(offset)],
  lane: (value: Code, lane: number): Code => [value, vector(33), lane],
  withLane: (value: Code, lane: number, scalar: Code): Code => [value, scalar, vector(34), lane],
}

export const scalar = {
  of: (value: number): Code => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]],
  load: (address: Code, offset = 0): Code => [address, 0x2b, at(offset)],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, 0x39, at(offset)],
  add: (a: Code, b: Code): Code => [a, b, 0xa0],
  isEqual: (a: Code, b: Code): Code => [a, b, 0x61],
  isAtMost: (a: Code, b: Code): Code => [a, b, 0x65],
  /** Only one of the two is computed. */
  choose: (test: Code, yes: Code, no: Code): Code => [test, 0x04, types.f64, yes, 0x05, no, END],
  fromInteger: (value: Code): Code => [value, 0xb8],
}

export const integer = {
  of: (value: number): Code => [0x41, signed(value)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  shiftRight: (a: Code, b: Code): Code => [a, b, 0x76],
  min: (a: Code, b: Code): Code => [a, b, a, b, 0x48, 0x1b],
  mul: (a: Code, b: Code): Code => [a, b, 0x6c],
  divide: (a: Code, b: Code): Code => [a, b, 0x6e],
  and: (a: Code, b: Code): Code => [a, b, 0x71],
  or: (a: Code, b: Code): Code => [a, b, 0x72],
  isZero: (value: Code): Code => [value, 0x45],
  isLess: (a: Code, b: Code): Code => [a, b, 0x48],
}

export const get = (local: number): Code => [0x20, unsigned(local)]
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)]
export const call = (imported: number, ...operands: Code[]): Code => [operands, 0x10, unsigned(imported)]
export const when = (test: Code, ...body: Code[]): Code => [test, 0x04, EMPTY, body, END]
export const doWhile = (test: Code, ...body: Code[]): Code => [0x03, EMPTY, body, test, 0x0d, 0, END]
/** Tests at the end of each turn, since V8 otherwise recomputes the loop's invariants. */
export const repeatWhile = (test: Code, ...body: Code[]): Code => when(test, doWhile(test, body))

/** Directly within the body of {@link repeatWhile}. */
export const breakIf = (test: Code): Code => [test, 0x0d, 1]

export interface Signature {
  takes: number[]
  gives: number[]
}

/** A module that imports `host.memory` and the functions `host[0]`, `host[1]`, …, and exports the function `run`. */
export function encodeModule(
  imports: Signature[],
  own: Signature,
  locals: [count: number, type: number][],
  body: Code,
): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: Code[]): Code => [id, sized(list(items))]
  const declared = list(locals.map(([count, type]) => [unsigned(count), type]))
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(
        1,
        [...imports, own].map(({ takes, gives }) => [0x60, list(takes), list(gives)]),
      ),
      section(2, [
        [text('host'), text('memory'), 2, 0, 0],
        ...imports.map((_, i) => [text('host'), text(String(i)), 0, i]),
      ]),
      section(3, [imports.length]),
      section(7, [[text('run'), 0, imports.length]]),
      section(10, [sized([declared, body, END])]),
    ]),
  )
}
