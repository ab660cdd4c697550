import { buffer } from 'node:stream/consumers'
import PDFDocument from 'pdfkit'
import addSvg from 'svg-to-pdfkit'
import { fontBytes } from './font'
import type { Drawing } from './svg'

/** Vector graphics, with the letters that it uses embedded. */
export function renderPdf(
  { svg, width, height }: Drawing,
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
  const unsized = svg.replace(/^<svg width="[^"]*" height="[^"]*"/, '<svg')
  addSvg(document, unsized, 0, 0, {
    width,
    height,
    assumePt: true,
    precision: 6,
    fontCallback: () => 'figure',
  })
  document.end()
  return buffer(document)
}
