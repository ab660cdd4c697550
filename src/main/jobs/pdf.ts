import { buffer } from 'node:stream/consumers'
import PDFDocument from 'pdfkit'
import addSvg from 'svg-to-pdfkit'
import { fontBytes } from './font'
import type { Drawing } from './svg'
import type { BorrowedFont } from './system-fonts'

const borrowedName = (place: number) => `borrowed${place}`

/** A PDF has no fallback from font to font, so each stretch of borrowed letters names its own. */
function namingFonts(svg: string, borrowed: BorrowedFont[]): string {
  return borrowed.reduce(
    (text, { letters }, f) =>
      text.replace(
        new RegExp(`[${letters.join('')}]+`, 'gu'),
        `<tspan font-family="${borrowedName(f)}">$&</tspan>`,
      ),
    svg,
  )
}

/** Vector graphics, with the letters that it uses embedded. */
export function renderPdf(
  { svg, width, height }: Drawing,
  borrowed: BorrowedFont[],
  metadata: Record<string, string>,
): Promise<Buffer> {
  // With no first font, PDFKit does not look for Helvetica, which is not bundled.
  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    font: '',
    info: { Creator: metadata.Software, ...metadata },
  })
  document.registerFont('figure', fontBytes).font('figure')
  const names = borrowed.map((_, f) => borrowedName(f))
  for (const [f, { bytes, member }] of borrowed.entries()) document.registerFont(names[f], bytes, member)
  const unsized = namingFonts(svg, borrowed).replace(/^<svg width="[^"]*" height="[^"]*"/, '<svg')
  addSvg(document, unsized, 0, 0, {
    width,
    height,
    assumePt: true,
    precision: 6,
    fontCallback: (family) => (names.includes(family) ? family : 'figure'),
  })
  document.end()
  return buffer(document)
}
