import type { Figure } from '../../core/figures/figure'
import type { FigureFormat } from '../../core/figures/sources'
import type { PageSettings } from '../../core/study/figure-settings'
import { lettersMissingIn } from './font'
import { drawSvg } from './svg'

export async function figureFile(
  figure: Figure,
  settings: PageSettings,
  format: FigureFormat,
  dpi: number,
): Promise<{ bytes: Uint8Array; warning?: string }> {
  const drawing = drawSvg(figure, settings)
  if (format === 'svg') return { bytes: Buffer.from(`${drawing.svg}\n`) }
  const missing = lettersMissingIn(drawing.svg).slice(0, 10).join(' ')
  const warning = missing
    ? `The figure font lacks ${missing}. Change that label, or export an SVG.`
    : undefined
  const bytes =
    format === 'pdf'
      ? (await import('./pdf')).renderPdf(drawing)
      : (await import('./png')).renderPng(drawing, dpi)
  return { bytes: await bytes, warning }
}
