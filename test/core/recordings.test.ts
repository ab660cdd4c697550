import { describe, expect, it } from 'vitest'
import { joinTables } from '../../src/core/data/file-settings'
import { readTables } from '../../src/core/data/read'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { findWarnings } from '../../src/core/results/checks/checks'
import { maskTableCsv } from '../../src/core/results/mask-tables'
import { resolveStudy } from '../../src/core/study/resolve'
import { medians } from './run-study'

/** Twelve sines, each from another phase. Two samples give the next exactly, but not across a join. */
const recordings = Array.from({ length: 12 }, (_, r) =>
  Array.from({ length: 60 }, (_, k) => Math.sin(0.7 * k + 2.4 * r)),
)
const layouts = {
  'blank lines': `t,x\n${recordings.map((own, r) => own.map((x, k) => `${60 * r + k},${x}\n`).join('')).join('\n')}`,
  'blank lines in one column': `x\n${recordings.map((own) => own.join('\n')).join('\n\n')}`,
  'a clock that starts again': `time,x\n${recordings.flatMap((own) => own.map((x, k) => `${k},${x}`)).join('\n')}`,
  'a column of runs': `run,x\n${recordings.flatMap((own, r) => own.map((x) => `${r},${x}`)).join('\n')}`,
  'repeated headers': recordings.map((own) => `n,x\n${own.map((x, k) => `${k},${x}\n`).join('')}`).join('\n'),
}
const dataOf = (text) => ({ task: joinTables([readTables(Buffer.from(text), 'data.csv', {}, true)]) })
const draftOf = (task, more = {}) => ({
  task: { kind: 'series', file: 'data.csv', inputs: ['x'], ...task },
  input: { maskLength: 5, gain: 0.5 },
  readout: { stateDelays: [1], ridge: 1e-12 },
  realisations: 1,
  ...more,
})
const separate = { recordings: 'separate' }

describe('separate recordings', () => {
  const data = dataOf(layouts['blank lines'])

  it.each(Object.entries(layouts))('between %s are not trained or scored across their joins', (_, text) => {
    expect(medians(draftOf(separate), dataOf(text))['nrmse:x']).toBeLessThan(1e-6)
  })

  it('spoil the score when joined, which is warned of until the user says so', () => {
    expect(medians(draftOf({}), data)['nrmse:x']).toBeGreaterThan(0.1)
    const isWarnedOf = (task) =>
      findWarnings({ study: resolveStudy(draftOf(task), data), series: new SeriesCache(data) }).some(
        ({ code }) => code === 'joined-recordings',
      )
    expect([{}, { recordings: 'joined' }, separate].map(isWarnedOf)).toEqual([true, false, false])
  })

  it('leave the same samples out of the baselines, the figure of a mask and its CSV', () => {
    const split = { buffer: 4, train: 400, test: 300 }
    const draft = draftOf({ ...separate, horizon: 2 }, { split, baselines: ['persistence'] })
    const x = recordings.flat()
    const kept = x.map((_, k) => k).filter((k) => k >= 408 && k < 708 && k % 60 >= 4 && k % 60 < 58)
    const meanOf = (value) => kept.reduce((total, k) => total + value(k), 0) / kept.length
    const centre = meanOf((k) => x[k + 2])
    const persistence = Math.sqrt(
      meanOf((k) => (x[k + 2] - x[k]) ** 2) / meanOf((k) => (x[k + 2] - centre) ** 2),
    )
    expect(Object.values(medians(draft, data))[1]).toBeCloseTo(persistence, 12)

    const study = resolveStudy(draft, data)
    const mask = new SingleMask(study, new SeriesCache(data).load(study), 0)
    expect(mask.evaluate().scores[0]).toBeLessThan(1e-6)
    const rows = [...maskTableCsv(mask, 'samples')]
      .join('')
      .split('\n')
      .filter((line) => line.includes(',test,'))
    expect(rows.map((line) => parseInt(line))).toEqual(kept)
  })

  it('are refused if there is no join, or the buffer swallows them', () => {
    expect(() => resolveStudy(draftOf(separate), dataOf(`x\n${recordings.flat().join('\n')}`))).toThrow(
      /No join was found/,
    )
    expect(() => resolveStudy(draftOf(separate, { split: { buffer: 70 } }), data)).toThrow(
      /The recordings are too short/,
    )
  })
})
