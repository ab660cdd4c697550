import { expect, it, vi } from 'vitest'
import { estimateRunTime } from '../../src/core/engine/estimate'
import { ScoreTable } from '../../src/core/engine/score-table'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { resolveStudy } from '../../src/core/study/resolve'
import { small } from './run-study'

const tableFor = (settings) => new ScoreTable(resolveStudy({ task: { kind: 'capacity' }, ...settings }))

it('counts the trainings, also where the masks are swept', () => {
  expect(tableFor({ ...small, sweep: [{ parameter: 'realisations', values: [2, 5] }] }).total).toBe(7)
})

it('takes a costly device at its word, and does not try it', () => {
  const series = new SeriesCache()
  const load = vi.spyOn(series, 'load')
  const [few, many] = [2500, 10_000].map((relays) =>
    estimateRunTime(tableFor({ device: { kind: 'preisach', relays } }), series),
  )
  expect(load).not.toHaveBeenCalled()
  expect(many / few).toBeCloseTo(4, 0)
})
