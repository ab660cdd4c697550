import type { StudyData } from '../../core/data/file-settings'
import { SeriesCache } from '../../core/engine/series-cache'
import { findWarnings } from '../../core/results/checks/checks'
import type { RunChecker } from '../runs/active-run'
import { AppService } from '../service'
import { host } from './host'
import { warnOfProject } from './tell'

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** Lends `work` a service and closes it afterwards. `stopped` aborts on Ctrl-C or a request to terminate. */
export async function withService<T>(
  workers: number | undefined,
  work: (service: AppService, stopped: AbortSignal) => Promise<T>,
  check?: RunChecker,
): Promise<T> {
  const service = new AppService(host.workers(), workers, warnOfProject, check)
  const stopper = new AbortController()
  const stop = () => {
    stopper.abort()
    void service.stopJobs()
  }
  for (const signal of STOP_SIGNALS) process.on(signal, stop)
  try {
    return await work(service, stopper.signal)
  } finally {
    await service.close()
    for (const signal of STOP_SIGNALS) process.off(signal, stop)
  }
}

/** As {@link withService}, for a command that waits for its runs, and so can check them itself. */
export const withRuns: typeof withService = (workers, work) =>
  withService(workers, work, async (scores, data) =>
    findWarnings({ study: scores.study, series: seriesOf(data), scores }),
  )

let lastSeries = new SeriesCache()

/** A run is checked as it starts and as it ends, on the same series. */
export function seriesOf(data: StudyData = {}): SeriesCache {
  return (lastSeries = lastSeries.data === data ? lastSeries : new SeriesCache(data))
}
