// What `hyslab loop` and `hyslab fit` print and draw of a fit.
import { extname } from 'node:path'
import { InputError } from '../../core/base'
import type { StudyData } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { type FigureFormat, figureFormats } from '../../core/figures/sources'
import type { FitSummary } from '../../core/fitting/result'
import { type Level, outlineFit, sentencesOf, type Terms } from '../../core/fitting/sentences/findings'
import type { StudyDraft } from '../../core/study/schema'
import { writeOutput } from './output'
import { report, reportWarnings } from './report'
import { tell } from './tell'

export type FitOutputs = { out?: string; figure?: string }

/** The command's own `heading` and `details` go around the findings. */
export function tellFit(summary: FitSummary, terms: Terms, heading: string[], details: string[]): void {
  const said = (...levels: Level[]) =>
    levels.flatMap((level) => sentencesOf(summary.findings, [level], terms))
  const warned = (level: Level) => said(level).map((message) => `Warning: ${message}`)
  const lines = [warned('verdict'), heading, said('statement', 'figure'), warned('doubt'), said('note')]
  for (const line of [...lines, details, said('caveat')].flat()) tell(printable(line))
  const { warnings, ...outline } = outlineFit(summary, terms)
  report(outline)
  reportWarnings(warnings)
}

/** By the ending of the name. Any other is refused. */
export function figureFormatOf(file: string): FigureFormat {
  const format = figureFormats.find((known) => `.${known}` === extname(file).toLowerCase())
  if (format) return format
  throw new InputError(`Cannot draw to ${file}. Give --figure a name that ends in .svg, .pdf or .png.`)
}

export async function writeFit(
  study: StudyDraft,
  data: StudyData,
  { out, figure }: FitOutputs,
): Promise<void> {
  report({ study })
  if (out) await writeOutput(out, `${JSON.stringify(study, null, 2)}\n`)
  if (figure === undefined) return
  const { drawFit } = await import('./draw-fit')
  await drawFit(figure, figureFormatOf(figure), study, data)
}
