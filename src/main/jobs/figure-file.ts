import { POINTS_PER_MM } from '../../core/figures/drawing/page-layout'
import type { Figure } from '../../core/figures/figure'
import type { FigureFormat } from '../../core/figures/sources'
import { escaped } from '../../core/results/html-page'
import type { PageSettings } from '../../core/study/figure-settings'
import { lettersMissingIn } from './font'
import { type Drawing, drawSvg } from './svg'
import { borrowFonts } from './system-fonts'

/** Where a figure comes from, under the names that PDF and PNG files give it. */
export type Provenance = Record<'Title' | 'Software' | 'Version' | 'Seed' | 'Study', string>

export interface FigureFileRequest {
  figure: Figure
  settings: PageSettings
  format: FigureFormat
  dpi: number
  provenance: Provenance
}

function withMetadata(svg: string, provenance: Provenance): string {
  const elements = Object.entries(provenance).map(([key, text]) => {
    const name = key.toLowerCase()
    return `<${name}>${text.replace(/[&<>]/g, escaped)}</${name}>`
  })
  const at = svg.indexOf('>') + 1
  return `${svg.slice(0, at)}\n<metadata><provenance xmlns="urn:hysteresis-lab">${elements.join('')}</provenance></metadata>${svg.slice(at)}`
}

function warnOfHeight(drawing: Drawing, { height = Infinity }: PageSettings): string[] {
  const drawn = drawing.height / POINTS_PER_MM
  return drawn > height + 0.01
    ? [
        `The figure is ${Math.ceil(drawn)} mm high, since its texts do not fit into ${height} mm. Shorten them, or make the font smaller.`,
      ]
    : []
}

export async function figureFile({
  figure,
  settings,
  format,
  dpi,
  provenance,
}: FigureFileRequest): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const drawing = drawSvg(figure, settings)
  const grown = warnOfHeight(drawing, settings)
  if (format === 'svg')
    return { bytes: Buffer.from(`${withMetadata(drawing.svg, provenance)}\n`), warnings: grown }
  const { fonts, missing } = borrowFonts(lettersMissingIn(drawing.svg))
  const lacking = `The figure font lacks ${missing.slice(0, 10).join(' ')}. Change that label, or export an SVG. For Chinese, Japanese or Korean, you can install the font Noto Sans CJK.`
  const bytes =
    format === 'pdf'
      ? (await import('./pdf')).renderPdf(drawing, fonts, provenance)
      : (await import('./png')).renderPng(drawing, fonts, dpi, provenance)
  return { bytes: await bytes, warnings: missing.length > 0 ? [...grown, lacking] : grown }
}
