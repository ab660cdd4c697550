import { readFileSync } from 'node:fs'
import fontFile from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?asset'
import { create, type Font } from 'fontkit'
import type { MeasureText } from '../../core/figures/drawing/text'

export const fontBytes = readFileSync(fontFile)
const font = create(fontBytes) as Font

/** As this font alone would draw it, with a box for each letter that it lacks. */
const measureInFont: MeasureText = (text) => font.layout(text).advanceWidth / font.unitsPerEm

/** A letter that the font lacks will come from another, and is taken to be square, as Chinese ones are. */
export const measure: MeasureText = (text) =>
  lettersMissingIn(text).reduce(
    (width, letter) => width + (text.split(letter).length - 1) * (1 - measureInFont(letter)),
    measureInFont(text),
  )

export function lettersMissingIn(text: string): string[] {
  return [...new Set(text)].filter(
    (letter) => letter > ' ' && !font.hasGlyphForCodePoint(letter.codePointAt(0)!),
  )
}
