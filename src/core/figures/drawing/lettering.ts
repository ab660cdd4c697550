import type { GraphicComponentOption } from 'echarts'
import { INK } from '../colors'
import { FONT_FAMILY, LINE_HEIGHT, type MeasureText, splitAtScripts, withScripts } from './text'

export interface Pen {
  /** Pixels to the font size. */
  em: number
  measure: MeasureText
}

/** Lines of text around a centre line. Each line and each script is its own element, which every SVG reader places alike. */
export function lettering(
  lines: string[],
  x: number,
  y: number,
  { em, measure }: Pen,
  options: { align?: 'left' | 'right'; isUpright?: boolean; size?: number } = {},
): GraphicComponentOption[] {
  const { align = 'center', isUpright, size = 1 } = options
  const element = (
    text: string,
    along: number,
    down: number,
    scale: number,
    anchor: 'left' | 'center' | 'right',
  ): GraphicComponentOption => ({
    type: 'text',
    x: (x + size * (isUpright ? down : along)) * em,
    y: (y + size * (isUpright ? -along : down)) * em,
    rotation: isUpright ? Math.PI / 2 : 0,
    style: {
      text,
      fill: INK,
      fontSize: scale * size * em,
      fontFamily: FONT_FAMILY,
      align: anchor,
      verticalAlign: 'middle',
    },
  })
  return lines.flatMap((line, i) => {
    const down = (i - (lines.length - 1) / 2) * LINE_HEIGHT
    const stretches = splitAtScripts(line)
    if (stretches.length === 1 && stretches[0].size === 1)
      return [element(stretches[0].text, 0, down, 1, align)]
    let end = -withScripts(measure)(line) * { left: 0, center: 0.5, right: 1 }[align]
    return stretches.map(({ text, size: scale, drop }) => {
      end += scale * measure(text)
      // Readers drop a space at the start of a text.
      return element(text.trim(), end - scale * measure(text.trimStart()), down + drop, scale, 'left')
    })
  })
}
