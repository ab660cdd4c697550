// What `hyslab loop` and `hyslab fit` print and draw of a fit.
import { extname } from 'node:path'
import { version } from '../../../package.json'
import { InputError } from '../../core/base'
import type { StudyData } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { fitFigure, thinReplay } from '../../core/figures/fit-figure'
import { dpiLimits, type FigureFormat, figureFormats, settingsFor } from '../../core/figures/sources'
import { replayMeasurements } from '../../core/fitting/replay'
import type { FitSummary } from '../../core/fitting/result'
import { type Level, outlineFit, sentencesOf, type Terms } from '../../core/fitting/sentences/findings'
import { resolveStudy } from '../../core/study/resolve'
import type { StudyDraft } from '../../core/study/schema'
import { provenanceOf } from '../figure-exports'
import { writeOutput } from './output'
import { report, reportWarnings } from './report'
import { tell, warn } from './tell'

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

async function drawFit(file: string, draft: StudyDraft, data: StudyData): Promise<void> {
  const study = resolveStudy(draft, data)
  const plot = thinReplay(replayMeasurements(study.device, data.device, study.input.stepDuration))
  const settings = settingsFor({ kind: 'fit' }, {})
  const { figureFile } = await import('../jobs/figure-file')
  const { bytes, warnings } = await figureFile({
    figure: fitFigure(study, plot, settings),
    settings,
    format: figureFormatOf(file),
    dpi: dpiLimits.usual,
    provenance: provenanceOf(study.name, [{ study, appVersion: version }]),
  })
  await writeOutput(file, bytes)
  for (const message of warnings) warn('imperfect-export', message)
}

export async function writeFit(
  study: StudyDraft,
  data: StudyData,
  { out, figure }: FitOutputs,
): Promise<void> {
  report({ study })
  if (out) await writeOutput(out, `${JSON.stringify(study, null, 2)}\n`)
  if (figure !== undefined) await drawFit(figure, study, data)
}
