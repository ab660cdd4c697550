// What the kernels that read text share with their callers.

// The class of a byte, one bit for each. The last two end a cell.
export const DIGIT = 1
/** A sign, a decimal mark or the letter of an exponent. */
export const NUMBER_SIGN = 2
export const LETTER = 4
export const SPACE = 8
export const QUOTE = 16
/** Only the general reader reads a line rightly that has one of these. */
export const UNUSUAL = 32
export const SEPARATOR = 64
export const LINE_END = 128

/** Integers for each cell that is no plain number: its place among the values, its start, its end and its shape. */
export const OTHER_CELL_SIZE = 4
