import { z } from 'zod'
import { expecting, integerBetween, oneOf, trueOrFalse } from '../base'

export const encodings = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'macintosh',
  'shift_jis',
  'gbk',
  'euc-kr',
] as const
/** "spaces" is any run of spaces and tabs. "none" makes each line one value. */
export const separators = ['comma', 'semicolon', 'tab', 'pipe', 'spaces', 'none'] as const
export const decimals = ['point', 'comma'] as const
export const gapTreatments = ['interpolate', 'trim'] as const

export type Encoding = (typeof encodings)[number]
export type Separator = (typeof separators)[number]
export type Decimal = (typeof decimals)[number]
export type GapTreatment = (typeof gapTreatments)[number]

const LAST_LINE = 1_000_000_000

/** Overrides for the reader's guesses. Lines count from 1, and in a spreadsheet they are its rows. */
export const importSettingsSchema = z.strictObject(
  {
    table: integerBetween(1, LAST_LINE).optional(),
    encoding: oneOf(encodings).optional(),
    separator: oneOf(separators).optional(),
    decimal: oneOf(decimals).optional(),
    firstLine: integerBetween(1, LAST_LINE).optional(),
    lastLine: integerBetween(1, LAST_LINE).optional(),
    /** 0 says that there is no header. */
    headerLine: integerBetween(0, LAST_LINE).optional(),
    /** Replaces the guessed markers, so an empty list keeps every number. */
    missing: z
      .array(z.number(expecting('a number')), expecting('a list of up to 20 numbers, such as [-99.99]'))
      .max(20)
      .optional(),
    gaps: oneOf(gapTreatments).optional(),
    /** For a table with a row for each channel. */
    transpose: trueOrFalse.optional(),
  },
  expecting('an object, such as {"gaps": "trim"}'),
)

export type ImportSettings = z.output<typeof importSettingsSchema>

const GAP_SENTENCES = {
  interpolate: 'Any gaps in the file were bridged by linear interpolation.',
  trim: 'Only the longest stretch of the file with no gap was used.',
}

/** For a methods section. */
export const describeGaps = ({ gaps }: ImportSettings = {}) => (gaps ? [GAP_SENTENCES[gaps]] : [])
