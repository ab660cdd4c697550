import { readFileSync } from 'node:fs'
import fontFile from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?asset'
import { create, type Font } from 'fontkit'
import type { MeasureText } from '../../core/figures/drawing/text'

export const fontBytes = readFileSync(fontFile)
const font = create(fontBytes) as Font

export const measure: MeasureText = (text) => font.layout(text).advanceWidth / font.unitsPerEm

export function lettersMissingIn(text: string): string[] {
  return [...new Set(text)].filter(
    (letter) => letter > ' ' && !font.hasGlyphForCodePoint(letter.codePointAt(0)!),
  )
}
