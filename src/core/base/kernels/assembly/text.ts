// Lines of a text table, read from its bytes. `classes` has the class of each byte, and the text ends in a line end.
import {
  DIGIT,
  LETTER,
  LINE_END,
  NUMBER_SIGN,
  OTHER_CELL_SIZE,
  QUOTE,
  SEPARATOR,
  SPACE,
  UNUSUAL,
} from '../text-layout'
import { toFloat } from './decimal'

const LINE_FEED = 0x0a
const RETURN = 0x0d
const PLUS = 0x2b
const MINUS = 0x2d
const ZERO = 0x30
const E = 0x65
const LOWER_CASE = 0x20
/** Any more could overflow 64 bits. */
const MOST_DIGITS = 19

function classAt(classes: usize, at: usize): i32 {
  return load<u8>(classes + load<u8>(at))
}

function passAll(classes: usize, at: usize, wanted: i32): usize {
  while (classAt(classes, at) & wanted) at++
  return at
}

/** A line ends in LF, CR, CR LF or CR CR LF. */
function passLineEnd(at: usize): usize {
  if (load<u8>(at) != RETURN) return at + 1
  if (load<u8>(at + 1) == LINE_FEED) return at + 2
  return load<u8>(at + 1) == RETURN && load<u8>(at + 2) == LINE_FEED ? at + 3 : at + 1
}

/** A hash in which all digits are alike. With `joinsDigits`, so are all runs of digits. */
function shapeOf(classes: usize, start: usize, end: usize, joinsDigits: bool): i32 {
  let hash = 1
  for (let at = start; at < end; at++) {
    if (classAt(classes, at) != DIGIT) hash = hash * 131 + load<u8>(at)
    else if (!joinsDigits || at + 1 == end || classAt(classes, at + 1) != DIGIT) hash = hash * 131 + ZERO
  }
  return hash & 0x3fffffff
}

/** Quotes are usual only around a whole cell. */
function isQuotedWhole(classes: usize, start: usize, end: usize): bool {
  let closing = start + 1
  while (closing < end && classAt(classes, closing) != QUOTE) closing++
  return classAt(classes, start) == QUOTE && closing + 1 == end
}

/** The kind of a line is a hash, to which each cell adds this. */
const PER_CELL = 65599
/** The kind of a line that is one number. */
const LONE_NUMBER = PER_CELL + 2

/** How long the line at `at` is, if it is a short number with no exponent, and otherwise 0. It reads 16 bytes. */
function measureLoneNumber(classes: usize, at: usize): usize {
  // The minus, the point and the slash come just before the digits.
  const isOther = i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(i8(MINUS))), i8x16.splat(12))
  const length = usize(ctz(i8x16.bitmask(isOther) | 0x8000))
  return length > 0 && classAt(classes, at + length) == LINE_END && classAt(classes, at + length - 1) == DIGIT
    ? length
    : 0
}

/**
 * Finds the runs of lines that are alike: in their width, in what they open with, and in how they end. Writes where
 * each line starts, and for each run its first line and whether it can be folded. Both lists close with the end.
 * `padding` is the class that may stand between cells in any number. Gives the number of runs.
 */
export function findRunsOfLines(
  text: usize,
  length: i32,
  classes: usize,
  padding: i32,
  leastWidth: i32,
  starts: usize,
  runs: usize,
): i32 {
  let lines = 0
  let count = 0
  let runKind = -2
  for (let at = text; at < text + length; at = passLineEnd(at)) {
    store<i32>(starts + (lines++ << 2), i32(at - text))
    // A single column has so many lines that it gets a short cut.
    const skipped = runKind == LONE_NUMBER ? measureLoneNumber(classes, at) : 0
    at += skipped
    if (skipped > 0) continue
    let all = 0
    let hasNumber = false
    let lead = 0
    let ending = 0
    let width = 0
    for (at = passAll(classes, at, padding); ; at = passAll(classes, at + 1, padding)) {
      const start = at
      let has = 0
      for (let own = classAt(classes, at); own < SEPARATOR; own = classAt(classes, ++at)) has |= own
      if (has & QUOTE && !isQuotedWhole(classes, start, at)) has |= UNUSUAL
      const isNumeric = (has & (DIGIT | LETTER)) == DIGIT
      if (has & (DIGIT | NUMBER_SIGN | LETTER)) {
        if (ending == 0) lead = isNumeric ? width : width + 64 * shapeOf(classes, start, at, true)
        ending = 2 * width + 1 + i32(isNumeric)
      }
      width++
      all |= has
      hasNumber = hasNumber || isNumeric
      if (classAt(classes, passAll(classes, at, padding)) == LINE_END) break
    }
    at = passAll(classes, at, padding)
    const kind =
      all & UNUSUAL || !hasNumber || width < leastWidth
        ? -1
        : (lead * 1000003 + width * PER_CELL + ending) & 0x3fffffff
    if (kind != runKind) {
      store<i32>(runs + (count << 3), lines - 1)
      store<i32>(runs + (count++ << 3), i32(kind >= 0), 4)
    }
    runKind = kind
  }
  store<i32>(starts + (lines << 2), length)
  store<i32>(runs + (count << 3), lines)
  return count
}

/** Where the latest number ended. */
let numberEnd: usize = 0

/** Digits, with perhaps a sign, a decimal mark and an exponent. NaN for anything else. */
function readNumber(at: usize, point: u8): f64 {
  const isNegative = load<u8>(at) == MINUS
  if (isNegative || load<u8>(at) == PLUS) at++
  const first = at
  let whole: u64 = 0
  let power = 0
  let pointAt: usize = 0
  let digits = 0
  for (; ; at++) {
    const digit = u32(load<u8>(at)) - ZERO
    if (digit <= 9) {
      whole = whole * 10 + digit
      digits += i32(digits > 0 || digit != 0)
    } else if (load<u8>(at) == point && pointAt == 0) pointAt = at
    else break
  }
  if (pointAt != 0) power = i32(pointAt + 1 - at)
  let isPlain = at - first > usize(pointAt != 0) && digits <= MOST_DIGITS
  if ((load<u8>(at) | LOWER_CASE) == E) {
    const sign = load<u8>(++at) == MINUS ? -1 : 1
    if (sign < 0 || load<u8>(at) == PLUS) at++
    const start = at
    let exponent = 0
    while (at < start + 4 && u32(load<u8>(at)) - ZERO <= 9)
      exponent = exponent * 10 + i32(load<u8>(at++)) - ZERO
    isPlain = isPlain && at > start
    power += sign * exponent
  }
  numberEnd = at
  return !isPlain ? NaN : isNegative ? -toFloat(whole, power) : toFloat(whole, power)
}

/**
 * Reads the first `width` cells of `rows` lines into `values`, column after column, and notes in `lengths` how far
 * down each column has entries. A cell that is no plain number goes on the list `others`, whose length this gives.
 */
export function readCells(
  text: usize,
  rows: i32,
  width: i32,
  classes: usize,
  padding: i32,
  point: u8,
  values: usize,
  lengths: usize,
  others: usize,
): i32 {
  let count = 0
  let at = text
  for (let row = 0; row < rows; row++) {
    for (let column = 0; ; column++) {
      const start = passAll(classes, at, padding | SPACE | QUOTE)
      const value = readNumber(start, point)
      at = passAll(classes, numberEnd, SPACE | QUOTE)
      const isPlain = value == value && classAt(classes, at) >= SEPARATOR
      let has = DIGIT
      if (!isPlain)
        for (at = start, has = 0; classAt(classes, at) < SEPARATOR; at++) has |= classAt(classes, at)
      if (column < width) {
        store<f64>(values + ((column * rows + row) << 3), isPlain ? value : NaN)
        if (has & (DIGIT | LETTER)) store<i32>(lengths + (column << 2), row + 1)
        if (!isPlain) {
          const other = others + ((OTHER_CELL_SIZE * count++) << 2)
          store<i32>(other, column * rows + row)
          store<i32>(other, i32(start - text), 4)
          store<i32>(other, i32(at - text), 8)
          store<i32>(other, shapeOf(classes, start, at, false), 12)
        }
      }
      if (classAt(classes, passAll(classes, at, padding)) == LINE_END) break
      at++
    }
    at = passLineEnd(passAll(classes, at, padding))
  }
  return count
}
