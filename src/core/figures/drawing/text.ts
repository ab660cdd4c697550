import { sum } from '../../base'
import { SCRIPT_MARKS, withoutScripts } from '../tex-label'

export const FONT_NAME = 'DejaVu Sans'
/** For an SVG file opened without our font. None of the others is wider, so labels still keep apart. */
export const FONT_FAMILY = `${FONT_NAME}, Arial, Helvetica, sans-serif`
export const LINE_HEIGHT = 1.25

/** The width of one line of text in the figure font, in units of the font size. */
export type MeasureText = (text: string) => number

/** XML cannot hold control characters, and a label is one line until it is wrapped. */
export function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
}

export function shortened(text: string, width: number, measure: MeasureText): string {
  const letters = [...withoutControls(text)]
  if (measure(letters.join('')) <= width) return letters.join('')
  letters.length = Math.min(letters.length, 300)
  while (letters.length > 1 && measure(`${letters.join('')}…`) > width) letters.pop()
  return `${letters.join('')}…`
}

/** Breaks at spaces, but not beside ± or =. What is still too long, or past the last line, ends in an ellipsis. */
export function wrapped(text: string, width: number, measure: MeasureText, mostLines = 3): string[] {
  const lines: string[] = []
  for (const word of withoutControls(text)
    .split(/(?<![±=]) (?![±=])/)
    .filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length === mostLines || (lines.length > 0 && measure(longer) <= width))
      lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines.map((line) => shortened(line, width, measure))
}

/** In units of the font size. */
const SCRIPTS = {
  [SCRIPT_MARKS.sub]: { size: 0.7, drop: 0.3 },
  [SCRIPT_MARKS.super]: { size: 0.7, drop: -0.28 },
}

/** A line's stretches of ordinary text, subscript and superscript. `drop` is how far below the line each lies. */
export function splitAtScripts(line: string): { text: string; size: number; drop: number }[] {
  const stretches =
    line.match(/(?:\ufdd0[^\ufdd0\ufdd1])+|(?:\ufdd1[^\ufdd0\ufdd1])+|[^\ufdd0\ufdd1]+/gu) ?? []
  return stretches.map((stretch) => ({
    text: withoutScripts(stretch),
    ...(SCRIPTS[stretch[0]] ?? { size: 1, drop: 0 }),
  }))
}

/** Makes a measure of plain text into one of lines that may have scripts. */
export function withScripts(measure: MeasureText): MeasureText {
  return (line) => sum(splitAtScripts(line).map(({ text, size }) => size * measure(text)))
}
