import { printable } from '../../core/data/wording'
import type { Warning } from '../../core/results/checks/check'
import { reportsOnlyJson, reportWarnings } from './report'

/** Messages go to standard error, which leaves standard output to data. */
export function tell(message: string): void {
  if (!reportsOnlyJson()) console.error(message)
}

/** They reach the command's JSON too. Those that were `told` before the run are not said again. */
export function tellWarnings(warnings: Warning[], told: Warning[] = []): void {
  reportWarnings(warnings)
  for (const { message } of warnings)
    if (told.every((earlier) => earlier.message !== message)) tell(`Warning: ${printable(message)}`)
}

/** docs/warnings.md lists the codes. */
export const warn = (code: string, message: string) => tellWarnings([{ code, message }])

/** Of a part of a project that had to be mended, skipped or computed again. */
export const warnOfProject = (message: string) => warn('project-fault', message)
