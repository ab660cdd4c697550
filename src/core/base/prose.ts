// Sentences for a methods section are plain strings, with formulas in Unicode between dollar signs and citations as
// [@key]. In a formula, N_train has a word as its subscript. results/methods turns them into text and into LaTeX.

/**
 * How a sentence states the settings of a run, by their paths. A swept setting appears as its symbol, whose values the
 * sentence on the sweep gives.
 */
export interface SettingWords {
  /** "0.6", or "V_low". */
  value(path: string): string
  /** "G = 2", or "G". */
  equation(path: string): string
  /** Those that are not swept, as "M = 100 and G = 2". Empty if all are. */
  equations(...paths: string[]): string
  /** The same as a clause: ", with M = 100 and G = 2". */
  withValues(...paths: string[]): string
  /** "200 samples", or "N_train samples". `noun` is singular. */
  count(path: string, noun: string): string
  isSwept(path: string): boolean
  /** Whether it is swept, or else is not zero. */
  isUsed(path: string): boolean
}

/** Keeps a user's text from being read as a formula or a citation. */
export const escapeProse = (text: string) =>
  text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').replace(/[\\$[]/g, '\\$&')

/** A name that the user gave, such as a column's. */
export const mention = (name: string | number) => `“${escapeProse(String(name))}”`

export const mentionFile = (path: string) => mention(path.split(/[\\/]/).at(-1) ?? '')
