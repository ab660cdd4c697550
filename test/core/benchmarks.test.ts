import { describe, expect, it } from 'vitest'
import { counting, sum } from '../../src/core/base'
import { randomSeries } from '../../src/core/base/random'
import { readTable } from '../data/reading'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { findWarnings } from '../../src/core/results/checks/checks'
import { maskTableCsv } from '../../src/core/results/mask-tables'
import { drawMask, exportedDrive } from '../../src/core/study/masking'
import { resolveStudy } from '../../src/core/study/resolve'
import { iterateHenon } from '../../src/core/tasks/henon'
import { filterNarma } from '../../src/core/tasks/narma'
import { medians, runStudy, small, tableOf } from './run-study'

const base = { ...small, realisations: 1 }
const wire = { ...base, device: { a1: 0.5, b1: 0 } }
const seriesOf = (task) => new SeriesCache().load(resolveStudy({ ...base, task }))
const codesOf = (draft, data = undefined) =>
  findWarnings({
    study: resolveStudy(draft, data),
    series: new SeriesCache(data),
    scores: runStudy(draft, data),
  }).map(({ code }) => code)

function exported(draft, table, data = undefined) {
  const study = resolveStudy(draft, data)
  const csv = [...maskTableCsv(new SingleMask(study, new SeriesCache(data).load(study), 0), table)].join('')
  return csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
}

describe('NARMA', () => {
  /** The lower root of a·y² − b·y + c. */
  const root = (a, b, c) => (b - Math.sqrt(b * b - 4 * a * c)) / (2 * a)
  const settled = (order, form = 'usual') =>
    filterNarma(new Float64Array(3000).fill(0.2), { order, form }).at(-1)

  it('settles, under a constant input, where the equation of its order says', () => {
    expect(settled(2)).toBeCloseTo(root(0.4, 0.6, 0.1 + 0.6 * 0.008), 12)
    expect(settled(5)).toBeCloseTo(root(0.25, 0.7, 0.16), 12)
    expect(settled(30)).toBeCloseTo(root(1.2, 0.8, 0.061), 12)
    expect(settled(15, 'atiya')).toBeCloseTo(root(0.75, 0.7, 0.16), 6)
    const y = settled(20)
    expect(Math.atanh(y)).toBeCloseTo(0.3 * y + y * y + 0.07, 12)
  })

  it.each([5, 20, 30])('of order %i multiplies inputs that are one less apart', (order) => {
    const after = (gap) =>
      filterNarma(
        new Float64Array(gap + 1).map((_, k) => (k % gap ? 0 : 0.5)),
        { order, form: 'usual' },
      )[gap]
    expect(after(order - 1) - after(order)).toBeGreaterThan(0.3)
  })

  it('of order 10 is NARMA-10, and says what to do when it diverges', () => {
    expect(seriesOf({ kind: 'narma' })).toEqual(seriesOf({ kind: 'narma10' }))
    expect(() => seriesOf({ kind: 'narma', order: 20, form: 'atiya' })).toThrow(/task.form: .*Choose "rodan"/)
  })
})

describe('the Hénon map', () => {
  it('starts 0, 1, −0.4, 1.076', () =>
    iterateHenon([0, 0], 4)[0].forEach((x, k) => expect(x).toBeCloseTo([0, 1, -0.4, 1.076][k], 14)))

  it.each(['x', 'x and y'])(
    'is quadratic in %s, so a quadratic baseline is exact and a linear device is not',
    (observed) => {
      const scores = medians({
        ...wire,
        task: { kind: 'henon', observed },
        input: { maskLength: 5 },
        baselines: ['nvar'],
      })
      expect(scores['nvar:nrmse:x']).toBeLessThan(1e-5)
      expect(scores['nrmse:x']).toBeGreaterThan(0.8)
    },
  )
})

describe('transforming a sine', () => {
  it('with a linear device leaves all but the first Fourier term', () => {
    const task = { kind: 'waves' }
    const scores = medians({
      ...wire,
      split: {},
      task,
      input: { maskLength: 1 },
      readout: { stateDelays: [3] },
    })
    expect(scores['nrmse:square']).toBeCloseTo(Math.sqrt(1 - 8 / Math.PI ** 2), 2)
    expect(scores['nrmse:triangle']).toBeCloseTo(Math.sqrt(1 - 96 / Math.PI ** 4), 2)
    expect(scores['nrmse:doubled']).toBeCloseTo(1, 2)
    expect(scores['nrmse:shifted']).toBeCloseTo(0, 5)
  })

  it('warns of a period that repeats the training phases', () => {
    expect(codesOf({ ...base, task: { kind: 'waves', period: 32 } })).toEqual(['test-repeats-training'])
    expect(codesOf({ task: { kind: 'waves' }, realisations: 1 })).toEqual([])
  })
})

describe('classification', () => {
  it('of parity is at chance with a linear device, and perfect with products of inputs', () => {
    const scores = medians({
      ...wire,
      split: {},
      task: { kind: 'parity', bits: 2 },
      input: { maskLength: 5 },
      baselines: ['nvar'],
    })
    expect(scores.chance).toBeCloseTo(0.5, 1)
    expect(Math.abs(scores.accuracy - 0.5)).toBeLessThan(3 * Math.sqrt(0.25 / 5000))
    expect(scores['nvar:accuracy']).toBe(1)
  })

  it('of parity by a linear delay line explains nothing, and an accuracy off chance is called luck', () => {
    const found = counting(1, 6).map((seed) => {
      const draft = {
        ...wire,
        seed,
        task: { kind: 'parity', bits: 2 },
        input: { maskLength: 1 },
        readout: { stateDelays: [1] },
      }
      const { accuracy, chance, explained } = medians(draft)
      expect(Math.abs(explained)).toBeLessThan(0.02)
      return [Math.abs(accuracy - chance) > 0.1, codesOf(draft).includes('accuracy-by-luck')]
    })
    expect(found).toContainEqual([true, true])
    expect(found).not.toContainEqual([true, false])
  })

  it('of sine against square, with no memory, misses just the two peaks of the sine', () => {
    const draft = {
      ...base,
      task: { kind: 'sine-square' },
      device: { kind: 'equations', response: 'V^8' },
      input: { maskLength: 1 },
    }
    const [header, sine, square] = exported(draft, 'confusion')
    expect(header).toEqual(['true', 'predicted:sine', 'predicted:square'])
    expect(sine[2] / sine[1]).toBeCloseTo(2 / 6, 1.7)
    expect(square[1]).toBe('0')
    const scores = medians(draft)
    expect(scores.accuracy).toBe((+sine[1] + +square[2]) / 700)
    expect(scores.chance).toBe(Math.max(+sine[1] + +sine[2], +square[2]) / 700)
    expect(scores.balancedAccuracy).toBeCloseTo(7 / 8, 2)
    expect(() => exported(draft, 'forecast')).toThrow(/no forecast table/)
  })

  const classes = counting(0, 599).map((k) => [0, 0, 1, 2][(k * 7) % 4])
  const [a, b] = [1, 2].map((own) => classes.map((value) => +(value === own)))
  const draft = {
    ...wire,
    split: undefined,
    task: { kind: 'labels', file: 'data.csv' },
    input: { maskLength: 4 },
  }

  it.each([[[-1, 0, 7]], [['cat', 'dog', 'emu']]])(
    'takes the label column %j, and not the time as an input',
    (names) => {
      const data = { task: tableOf({ time: counting(0, 599), label: classes.map((c) => names[c]), a, b }) }
      expect(resolveStudy(draft, data).task).toMatchObject({ inputs: ['a', 'b'], label: 'label' })
      expect(medians(draft, data)).toMatchObject({ accuracy: 1, chance: 0.5 })
      expect(exported(draft, 'confusion', data).slice(1)).toEqual([
        [String(names[0]), '90', '0', '0'],
        [String(names[1]), '0', '45', '0'],
        [String(names[2]), '0', '0', '45'],
      ])
    },
  )

  it('reads the words of a long file row for row', () => {
    const text = counting(0, 29_999).map((k) => `${k % 3};${k / 8};"${['up', 'down', 'at rest'][k % 3]}"`)
    const { values, details } = readTable(Buffer.from(['code;x;state', ...text].join('\r\n')), 'long.csv')
    expect(details[2].labels.names).toEqual(['up', 'down', 'at rest'])
    expect([...details[2].labels.codes]).toEqual([...values[0]])
  })

  it.each([
    [{ label: [...classes].sort() }, {}, /never in the training section/],
    [{ label: classes.map((c, k) => (k > 300 ? 0 : c)) }, {}, /only one class/],
    [{ label: randomSeries(1, 600) }, {}, /over 50 different values/],
    [{ label: classes }, { inputs: ['a', 'label'] }, /only have to copy/],
    [
      { label: classes.map((c, k) => (k === 9 ? '' : c)) },
      { import: { gaps: 'interpolate' } },
      /cannot be interpolated/,
    ],
    [{ label: classes.map((c, k) => (k === 9 ? '' : `class ${c}`)) }, {}, /line 11.*label is missing/],
  ])('refuses labels that would mislead: %#', (columns, task, message) => {
    expect(() =>
      resolveStudy({ ...draft, task: { ...draft.task, ...task } }, { task: tableOf({ a, ...columns, b }) }),
    ).toThrow(message)
  })
})

describe('ranks', () => {
  it.each([1, 4, 9])('%i independent features have that rank, less those that the common end fixes', (n) => {
    const input = { maskLength: 30, delays: counting(1, n - 1) }
    expect(medians({ ...wire, task: { kind: 'ranks' }, input, measures: ['kernelRank'] })).toEqual({
      'rank:kernel': n,
      'rank:generalisation': 1 + Math.max(0, n - 3),
      kernelRank: n,
    })
  })

  it('count from the threshold, and are warned of too few streams', () => {
    // The features are u(k) and u(k) + u(k − 1)/100, whose singular values are as 1 to 1/200.
    const draft = {
      ...wire,
      task: { kind: 'ranks' },
      input: {
        delays: [1],
        mask: [
          [1, 1],
          [0, 0.01],
        ],
      },
    }
    expect(+exported(draft, 'spectra')[2][1]).toBeCloseTo(0.005, 2.7)
    expect(medians(draft)['rank:kernel']).toBe(2)
    expect(medians({ ...draft, task: { kind: 'ranks', threshold: 0.01 } })['rank:kernel']).toBe(1)
    expect(codesOf(draft)).not.toContain('few-samples')
    expect(codesOf({ ...base, task: { kind: 'ranks' } })).toEqual(['few-samples'])
  })
})

it('a binary mask has the signs of the uniform one, and scores as those do when given', () => {
  const draft = { ...base, task: { kind: 'capacity' }, input: { maskLength: 20, maskValues: 'binary' } }
  const [uniform] = drawMask(resolveStudy({ ...draft, input: { maskLength: 20 } }), 0)
  expect(medians(draft)).toEqual(medians({ ...draft, input: { mask: [[...uniform].map(Math.sign)] } }))
})

describe('a free-running forecast', () => {
  const sine = (k) => 20 + 5 * Math.sin(k / 3.1)
  const data = { task: tableOf({ time: counting(0, 999), level: counting(0, 999).map(sine) }) }
  const draft = {
    ...wire,
    split: undefined,
    task: { kind: 'closed-loop-series', file: 'data.csv' },
    input: { maskLength: 8 },
    readout: { ridge: 1e-10 },
  }

  it.each([undefined, { train: 300, test: 250 }])(
    "continues a sine, in the file's units and past its end",
    (split) => {
      const [header, ...rows] = exported({ ...draft, split }, 'forecast', data)
      expect(header).toEqual(['sample', 'section', 'truth:level', 'forecast:level'])
      for (const [sample, section, truth, forecast] of rows) {
        expect(+forecast).toBeCloseTo(sine(+sample), 5)
        if (section === 'test') expect(+truth).toBeCloseTo(sine(+sample), 10)
      }
      expect(rows.find(([, section]) => section === 'beyond').slice(0, 3)).toEqual(['1000', 'beyond', ''])
    },
  )

  it('says when its valid time is only a lower bound, and fails at once on noise', () => {
    expect(medians(draft, data).validTime).toBe(150)
    expect(codesOf(draft, data)).toContain('forecast-outlasts')
    expect(medians(draft, { task: tableOf({ noise: randomSeries(2, 1000) }) }).validTime).toBeLessThan(2)
  })

  it('stays within one recording', () => {
    const run = counting(0, 1999).map((k) => Math.floor(k / 250))
    const parts = { task: tableOf({ run, level: run.map((r, k) => sine(k + 4 * r)) }) }
    const apart = (length) =>
      medians({ ...draft, task: { ...draft.task, length, recordings: 'separate' } }, parts)
    expect(apart(200).validTime).toBe(200)
    expect(() => apart(260)).toThrow(/No recording/)
  })

  it('of Mackey-Glass follows the series of the direct task, and outlasts a linear device', () => {
    const task = { kind: 'closed-loop-mackey-glass', length: 300, starts: 3 }
    expect(seriesOf(task).targets).toEqual(seriesOf({ kind: 'mackey-glass', horizon: 1 }).targets)
    const scores = medians({ ...base, task, baselines: ['linear'] })
    expect(scores.validTime).toBeGreaterThan(3 * scores['linear:validTime'])
  })
})

describe('recorded hardware', () => {
  const input = { maskLength: 6, maskValues: 'uniform', gain: 2, delays: [1] }
  const split = { buffer: 30, train: 600, test: 600 }
  const recorded = {
    kind: 'recorded',
    file: 'data.csv',
    responses: ['I'],
    start: 0,
    rowsPerStep: 1,
    scale: 1,
    centre: false,
  }
  const labels = tableOf({
    u: randomSeries(4, 1300),
    label: randomSeries(4, 1300).map((u) => +(Math.abs(u) > 0.5)),
  })

  it.each([
    { kind: 'narma', order: 2 },
    { kind: 'henon' },
    { kind: 'waves' },
    { kind: 'sine-square' },
    { kind: 'parity', bits: 2 },
    { kind: 'ranks' },
    { kind: 'labels', file: 'labels.csv' },
  ])('scores on $kind as the device that it recorded', (task) => {
    const draft = {
      task,
      input,
      split,
      realisations: 1,
      measures: ['kernelRank'],
      device: { kind: 'equations', response: 'abs(V - 0.3)' },
    }
    const data = task.file ? { task: labels } : {}
    const study = resolveStudy(draft, data)
    const device = tableOf({
      I: exportedDrive(study, new SeriesCache(data).load(study)).map((v) => Math.abs(v - 0.3)),
    })
    const [simulated, played] = [
      medians(draft, data),
      medians({ ...draft, device: recorded }, { ...data, device }),
    ]
    expect(sum(Object.values(simulated))).toBeGreaterThan(0)
    for (const id in simulated) expect(played[id]).toBeCloseTo(simulated[id], 8)
  })

  it('cannot run free', () => {
    const draft = { task: { kind: 'closed-loop-mackey-glass' }, device: recorded }
    expect(() => resolveStudy(draft, { device: labels })).toThrow(/has to drive the device itself/)
  })
})
