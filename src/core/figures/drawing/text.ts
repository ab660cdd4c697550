export const FONT_NAME = 'DejaVu Sans'
/** For an SVG file opened without our font. None of the others is wider, so labels still keep apart. */
export const FONT_FAMILY = `${FONT_NAME}, Arial, Helvetica, sans-serif`
export const LINE_HEIGHT = 1.25

/** The width of one line of text in the figure font, in units of the font size. */
export type MeasureText = (text: string) => number

/** XML cannot hold control characters, and a label is one line until it is wrapped. */
function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
}

export function shortened(text: string, width: number, measure: MeasureText): string {
  const letters = [...withoutControls(text)]
  if (measure(letters.join('')) <= width) return letters.join('')
  letters.length = Math.min(letters.length, 300)
  while (letters.length > 1 && measure(`${letters.join('')}…`) > width) letters.pop()
  return `${letters.join('')}…`
}

/** Breaks at spaces. What is still too long, or past the last line, ends in an ellipsis. */
export function wrapped(text: string, width: number, measure: MeasureText, mostLines = 3): string[] {
  const lines: string[] = []
  for (const word of withoutControls(text).split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length === mostLines || (lines.length > 0 && measure(longer) <= width))
      lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines.map((line) => shortened(line, width, measure))
}
