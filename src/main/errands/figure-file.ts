import type { Figure } from '../../core/figures/figure'
import type { FigureSettings } from '../../core/figures/settings'
import type { FigureFormat } from '../../core/figures/sources'
import { lettersMissingIn } from './font'
import { drawingOf } from './svg'

export async function figureFile(
  figure: Figure,
  settings: FigureSettings,
  format: FigureFormat,
  dpi: number,
): Promise<{ bytes: Uint8Array; warning?: string }> {
  const drawing = drawingOf(figure, settings)
  if (format === 'svg') return { bytes: Buffer.from(`${drawing.svg}\n`) }
  const missing = lettersMissingIn(drawing.svg).slice(0, 10).join(' ')
  const warning = missing
    ? `The figure font lacks ${missing}. Change that label, or export an SVG.`
    : undefined
  const bytes =
    format === 'pdf' ? (await import('./pdf')).pdfOf(drawing) : (await import('./png')).pngOf(drawing, dpi)
  return { bytes: await bytes, warning }
}
