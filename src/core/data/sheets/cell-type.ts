import { isDate } from '../dates'
import { splitUnit } from './units'
import type { Decimal } from '../import-settings'

/** What a cell holds. `gap` is a word for a missing number, such as NaN. */
export const CellType = { empty: 0, number: 1, gap: 2, date: 3, text: 4 } as const
export type CellType = (typeof CellType)[keyof typeof CellType]

export interface NumberStyle {
  decimal: Decimal
  /** Whether the other mark groups thousands, as in 1,234.5. */
  isGrouped: boolean
  /** Whether negative numbers may be written as 1.5- or (1.5), as accounting programs do. */
  hasOtherMinus?: boolean
  /** Whether a number may be followed by its unit. The value is then not yet scaled by the unit's prefix. */
  hasUnits?: boolean
}

const PLAIN = {
  point: /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
}
export const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/,
}
const GROUPED_BY_SPACES = /^[+-]?\d{1,3}(?:['’\u00a0\u2009\u202f]\d{3})+(?:[.,]\d+)?$/
/** Fortran writes 1.0D-3, and drops the letter from an exponent of three digits: 0.1234-100. */
const FORTRAN = /^([+-]?\d*[.,]\d*)(?:d([+-]?\d+)|([+-][1-3]\d\d))$|^([+-]?\d+)d([+-]\d+)$/i

const GAP_WORD =
  /^(?:[+-]?(?:nan(?:\(\w*\))?|inf|infinity|∞|1[.,]#[a-z]+\d*)|#?n\/?a|null|#(?:nv|div\/0!|value!|num!|ref!|name\?))$/i
/** Origin and others fill the cells below a short column with dashes. */
const FILLER = /^-{2,3}$/

function plainNumber(text: string, decimal: Decimal): number {
  return PLAIN[decimal].test(text) ? Number(decimal === 'comma' ? text.replace(',', '.') : text) : NaN
}

export const OTHER_MINUS = /^(\d[\d.,]*(?:e[-+]?\d+)?) ?[-−]$|^\((\d[\d.,]*(?:e[-+]?\d+)?)\)$/i

/** The number that a trimmed cell spells, or NaN. */
export function numberIn(text: string, style: NumberStyle): number {
  const value = bareNumber(text, style)
  if (!Number.isNaN(value)) return value
  if (style.hasOtherMinus && OTHER_MINUS.test(text))
    return bareNumber(text.replace(OTHER_MINUS, '-$1$2'), style)
  const digits = style.hasUnits && splitUnit(text)?.digits
  return digits ? bareNumber(digits, style) : NaN
}

function bareNumber(text: string, { decimal, isGrouped }: NumberStyle): number {
  const value = plainNumber(text, decimal)
  if (!Number.isNaN(value) || !/^[-+−–.,\d]/.test(text)) return value
  const signed = text.replace(/−|^–/g, '-')
  if (isGrouped && GROUPED[decimal].test(signed))
    return plainNumber(signed.replaceAll(decimal === 'point' ? ',' : '.', ''), decimal)
  if (GROUPED_BY_SPACES.test(signed)) return plainNumber(signed.replace(/[^-+.,\d]/g, ''), decimal)
  return plainNumber(signed.replace(FORTRAN, '$1$4e$2$3$5'), decimal)
}

export function typeOfNonNumber(text: string): CellType {
  if (text === '' || FILLER.test(text)) return CellType.empty
  if (GAP_WORD.test(text)) return CellType.gap
  return isDate(text) ? CellType.date : CellType.text
}

/** A spreadsheet error such as #N/A, or a cell after a tab, may start like a comment but be in a row of data. */
export function isComment(line: string): boolean {
  return /^ *(?:#(?!N\/A|NV\b|DIV\/0!|[A-Z]+[!?])|%|!|\/\/)/.test(line)
}

/** LTspice writes this line above each run of a stepped simulation. */
export const STEP_HEADING = /^Step Information: */
const SWEEP_HEADING = /^(?:cycle|sweep|run|scan|segment|curve|loop) ?#?\d+:?$/i

export function isSweepHeading(cells: (string | number)[]): boolean {
  const [first] = cells
  if (typeof first !== 'string' || !(first.charCodeAt(0) >= 65)) return false
  const text = cells.length > 1 ? cells.join(' ').trim() : first
  return STEP_HEADING.test(text) || (text === first && SWEEP_HEADING.test(text))
}
