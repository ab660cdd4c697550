// Sentences for a methods section are plain strings, with formulas in Unicode between dollar signs and citations as
// [@key]. results/methods turns them into text and into LaTeX.

/** How a sentence states the settings of a run, by their paths. A swept setting is never given a single value. */
export interface SettingWords {
  /** "0.6", or "a swept value". */
  value(path: string): string
  /** "G = 2", or "G swept". */
  equation(symbol: string, path: string): string
  /** "200 masks", or "a swept number of masks". `noun` is singular. */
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
