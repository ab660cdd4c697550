import { formatFew } from '../base'

/** Text from a file, with the characters that could steer a terminal or reorder a line made visible. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`
}

/** "line 4", "lines 4, 9" or "lines 4, 9 and 20 more", where `lines` are the first few of `count`. */
export function linesInWords(lines: number[], count = lines.length): string {
  const shown = lines.slice(0, 10)
  const rest = count > shown.length ? ` and ${count - shown.length} more` : ''
  return `${count === 1 ? 'line' : 'lines'} ${shown.join(', ')}${rest}`
}

export function spanInWords(first: number, last: number): string {
  return first === last ? `line ${first}` : `lines ${first} to ${last}`
}

export const namesInWords = (names: string[]) => formatFew(names.map(quoted), 8)
