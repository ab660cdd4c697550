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

/** Where a line may end, the best places first. */
const BREAKS = {
  betweenWords: /(?<=[^±=] )(?![±=])/u,
  afterSigns: /(?<=[ _/]|\p{L}[-.,:;])/u,
  betweenLetters: /(?<![\ufdd0\ufdd1])(?!\p{M})/u,
}

/** Breaks a text into lines of at most `width`, and leaves nothing out. */
export function wrapped(text: string, width: number, measure: MeasureText): string[] {
  const pieces = Object.values(BREAKS).reduce(
    (parts, places) => parts.flatMap((part) => (measure(part.trim()) > width ? part.split(places) : part)),
    [withoutControls(text).replace(/ +/g, ' ').trim()],
  )
  const lines: string[] = []
  let used = Infinity
  for (const piece of pieces) {
    if (used + measure(piece.trimEnd()) > width) {
      lines.push('')
      used = 0
    }
    lines[lines.length - 1] += piece
    used += measure(piece)
  }
  return lines.map((line) => line.trim()).filter(Boolean)
}

/** The least width at which `wrapped` keeps each word whole. */
export const widestWord = (text: string, measure: MeasureText) =>
  widthOfLines(text.split(BREAKS.afterSigns), (word) => measure(word.trim()))

export const widthOfLines = (lines: string[], measure: MeasureText) =>
  Math.max(0, ...lines.map((line) => measure(line)))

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

/** Makes a measure of plain text into one of lines that may have scripts. It measures each line once. */
export function withScripts(measure: MeasureText): MeasureText {
  const widths = new Map<string, number>()
  return (line) => {
    if (!widths.has(line))
      widths.set(line, sum(splitAtScripts(line).map(({ text, size }) => size * measure(text))))
    return widths.get(line)!
  }
}
