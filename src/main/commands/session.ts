import { printable } from '../../core/data/wording'
import type { Warning } from '../../core/results/checks/check'
import { buildPaths } from '../build-paths'
import { AppService } from '../service'
import { forkedWorkers } from '../workers/fork'

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** Messages go to standard error, which leaves standard output to data. */
export function tell(message: string): void {
  console.error(message)
}

export function tellWarnings(warnings: Warning[]): void {
  for (const { message } of warnings) tell(`Warning: ${printable(message)}`)
}

/** Lends `work` a service and closes it afterwards. `stopped` aborts on Ctrl-C or a request to terminate. */
export async function withService(
  workers: number | undefined,
  work: (service: AppService, stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  const service = new AppService(forkedWorkers(buildPaths.worker), workers, tell)
  const stopper = new AbortController()
  const stop = () => {
    stopper.abort()
    void service.stopJobs()
  }
  for (const signal of STOP_SIGNALS) process.on(signal, stop)
  try {
    await work(service, stopper.signal)
  } finally {
    await service.close()
    for (const signal of STOP_SIGNALS) process.off(signal, stop)
  }
}
