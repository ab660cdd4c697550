import { closest } from 'fastest-levenshtein'

const lettersOf = (word: string) => [...word.toLowerCase()].sort().join('')

/** What a mistyped word was meant to be. The right letters in another order or case beat any edit: "tahn" is "tanh". */
export const likeliestWord = (typed: string, known: string[]) =>
  known.find((word) => word.toLowerCase() === typed.toLowerCase()) ??
  known.find((word) => lettersOf(word) === lettersOf(typed)) ??
  closest(typed, known)
