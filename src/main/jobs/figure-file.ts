import type { Figure } from '../../core/figures/figure'
import type { FigureFormat } from '../../core/figures/sources'
import { escaped } from '../../core/results/html-page'
import type { PageSettings } from '../../core/study/figure-settings'
import { lettersMissingIn } from './font'
import { drawSvg } from './svg'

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

export async function figureFile({
  figure,
  settings,
  format,
  dpi,
  provenance,
}: FigureFileRequest): Promise<{ bytes: Uint8Array; warning?: string }> {
  const drawing = drawSvg(figure, settings)
  if (format === 'svg') return { bytes: Buffer.from(`${withMetadata(drawing.svg, provenance)}\n`) }
  const missing = lettersMissingIn(drawing.svg).slice(0, 10).join(' ')
  const warning = missing
    ? `The figure font lacks ${missing}. Change that label, or export an SVG.`
    : undefined
  const bytes =
    format === 'pdf'
      ? (await import('./pdf')).renderPdf(drawing, provenance)
      : (await import('./png')).renderPng(drawing, dpi, provenance)
  return { bytes: await bytes, warning }
}
