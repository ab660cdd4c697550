import { printable } from '../../core/data/wording'
import type { Warning } from '../../core/results/checks/check'

/** Messages go to standard error, which leaves standard output to data. */
export function tell(message: string): void {
  console.error(message)
}

/** Leaves out those that were `told` before the run. */
export function tellWarnings(warnings: Warning[], told: Warning[] = []): void {
  for (const { message } of warnings)
    if (told.every((earlier) => earlier.message !== message)) tell(`Warning: ${printable(message)}`)
}
