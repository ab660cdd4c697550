// What a command has to report with --json. It is gathered as the command goes, and printed once, at its end.
import type { Warning } from '../../core/results/checks/check'

/** With `json-only` the document is all that is printed, and holds a failure too. */
export type ReportForm = 'text' | 'json' | 'json-only'

let form: ReportForm = 'text'
let fields: Record<string, unknown> = {}
/** By their messages. */
const warnings = new Map<string, Warning>()

export function beginReport(wanted: ReportForm): void {
  form = wanted
  fields = {}
  warnings.clear()
}

/** If so, standard output is for the document alone. */
export const reportsJson = () => form !== 'text'
export const reportsOnlyJson = () => form === 'json-only'

export function report(more: object): void {
  Object.assign(fields, more)
}

/** One that is reported again moves to the end, so that those of a finished run keep their order. */
export function reportWarnings(found: Warning[]): void {
  for (const { code, message } of found) {
    warnings.delete(message)
    warnings.set(message, { code, message })
  }
}

/** Nothing if the command has reported nothing, as after `--help` or an early refusal. */
export function finishedReport(): Record<string, unknown> | undefined {
  if (!reportsJson() || Object.keys(fields).length === 0) return undefined
  return { ...fields, warnings: [...warnings.values()] }
}
