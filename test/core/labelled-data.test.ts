import { describe, expect, it } from 'vitest'
import { readFile, readTables } from '../../src/core/data/read'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { previewFile } from '../../src/core/measurements/preview-file'
import { findWarnings } from '../../src/core/results/checks/checks'
import { describeFindings } from '../../src/core/results/findings'
import { gatherResults } from '../../src/core/results/summary'
import { labelledStudy, suggestLabelling } from '../../src/core/study/labelled-study'
import { resolveStudy } from '../../src/core/study/resolve'
import { draws } from './own-recordings'
import { medians, runStudy } from './run-study'

const ROWS = 450
const counting = (count) => Array.from({ length: count }, (_, k) => k)
const [a, b, c] = [1, 2, 3].map((seed) => Array.from(draws(seed, ROWS), (value) => +value.toFixed(5)))
/** The rows of a file that is sorted by class, in a random order. */
const mixedUp = counting(ROWS).sort((i, j) => c[i] - c[j])
const classOf = (k) => Math.floor((3 * k) / ROWS)
const NAMES = ['run', 'sit', 'walk']

const bytesOf = (lines) => Buffer.from(lines.join('\n'))
const read = (lines) => ({ task: readTables(bytesOf(lines), 'data.csv')[0] })
const draftOf = (task = {}, rest = {}) => ({
  task: { kind: 'labels', file: 'data.csv', ...task },
  input: { maskLength: 20 },
  realisations: 3,
  ...rest,
})
const resolve = (lines, ...settings) => resolveStudy(draftOf(...settings), read(lines))
const seriesOf = (lines, ...settings) => new SeriesCache(read(lines)).load(resolve(lines, ...settings))
const warningsOf = (lines, ...settings) =>
  findWarnings({ study: resolve(lines, ...settings), series: new SeriesCache(read(lines)) })
const preview = (lines) => previewFile(readFile(bytesOf(lines), 'data.csv'), 'data.csv', {})

function generate(lines) {
  const { asLabels, recordings } = preview(lines)
  const task = { file: 'data.csv', ...suggestLabelling(asLabels, asLabels.choices[0], recordings) }
  return { ...labelledStudy('', task, asLabels.choices[0]), realisations: 3 }
}

describe('labels are text', () => {
  const CLASSES = [
    [['#1', 'bad', 'ok']],
    [['!', '%', 'x']],
    [['1.1', '1.10', '1.2']],
    [['0', '1', 'unknown']],
    [['007', '08', '9']],
    [['Walk', 'sit', 'walk']],
    [
      ['2.0', '10.0', '11.0'],
      ['2', '10', '11'],
    ],
  ]
  const LAYOUTS = {
    last: (order, name) => ['a,b,label', ...order.map((k) => `${a[k]},${b[k]},${name(k)}`)],
    first: (order, name) => ['label,a,b', ...order.map((k) => `${name(k)},${a[k]},${b[k]}`)],
  }
  describe.each(Object.entries(LAYOUTS))('in the %s column', (_, layOut) =>
    it.each(CLASSES)('%j', (spellings, classes = spellings) => {
      for (const order of [mixedUp, counting(ROWS), counting(ROWS).reverse()]) {
        const lines = layOut(order, (k) => spellings[classOf(k)])
        const settings = [{ shuffle: true }, { split: { buffer: 0 } }]
        expect(resolve(lines, ...settings).task.classes).toEqual(classes)
        const sizes = seriesOf(lines, ...settings).targets.map((values) => values.reduce((x, y) => x + y))
        expect(sizes).toEqual([150, 150, 150])
        expect(warningsOf(lines, ...settings).filter(({ code }) => code !== 'twin-classes')).toEqual([])
      }
    }),
  )

  it('but a comment stays one, and NaN among numbers is a gap', () => {
    const rows = mixedUp.map((k) => `${NAMES[classOf(k)]},${a[k]},${b[k]}`)
    const commented = rows.with(7, `#${rows[7]}`).with(20, '# checked, 1, 2')
    expect(resolve(['label,a,b', ...commented]).task.classes).toEqual(NAMES)
    const gapped = ['a,label', ...mixedUp.map((k, row) => `${a[k]},${row === 9 ? 'NaN' : classOf(k)}`)]
    expect(() => resolve(gapped)).toThrow('line 11, column "label": the label is missing')
  })

  it.each([
    [['Walk', 'walk', 'sit'], '"Walk" and "walk"'],
    [['sit down', 'sit_down', 'run'], '"sit down" and "sit_down"'],
    [['1', '1.0', '2'], '"1" and "1.0"'],
    [['A+', 'A-', 'A'], undefined],
    [['class1', 'class2', '-1'], undefined],
    [['left', 'lift', 'loft'], undefined],
  ])('and of %j the near twins are %s', (names, twins) => {
    const lines = ['a,label', ...mixedUp.map((k) => `${a[k]},${names[classOf(k)]}`)]
    expect(warningsOf(lines)).toMatchObject(
      twins ? [{ code: 'twin-classes', message: expect.stringContaining(twins) }] : [],
    )
  })

  it('and a rare slip of one letter is warned of', () => {
    const lines = [
      'a,label',
      ...mixedUp.map((k, row) => `${a[k]},${row === 50 ? 'walkk' : NAMES[classOf(k)]}`),
    ]
    expect(warningsOf(lines)[0].message).toContain('"walk" and "walkk"')
  })
})

describe('pure noise is not classified unawares', () => {
  const withColumn = (name, cell, order = mixedUp) => [
    `${name},a,b,label`,
    ...order.map((k) => `${cell(k)},${a[k]},${b[k]},${NAMES[classOf(k)]}`),
  ]

  it.each([
    ['', (k) => k],
    ['Unnamed: 0', (k) => k],
    ['n', (k) => 5000 + 3 * k + (k % 2)],
    ['seconds since start', (k) => k / 4],
    ['timestamp', (k) => 1.7e9 + 60 * k + a[k]],
    ['subjectId', (k) => Math.floor(k / 25)],
    ['label_id', classOf],
  ])('by the column %j, which a generated study leaves out, and any other is warned of', (name, cell) => {
    for (const order of [mixedUp, counting(ROWS)]) {
      const lines = withColumn(name, cell, order)
      const draft = generate(lines)
      expect(draft.task).toMatchObject({ label: 'label', inputs: ['a', 'b'] })
      expect(medians(draft, read(lines)).accuracy).toBeLessThan(0.42)
      const inputs = [name || 'column1', 'a', 'b']
      expect(warningsOf(lines, { inputs, shuffle: true, recordings: 'joined' })).toContainEqual({
        code: 'class-given-away',
        message: expect.stringContaining(`"${inputs[0]}" gives the class away`),
      })
    }
  })

  it('by a blurred copy of the label', () => {
    expect(warningsOf(withColumn('code', (k) => classOf(k) + a[k] / 5))).toMatchObject([
      { code: 'class-given-away' },
    ])
  })

  it('but a measurement that only helps is no fault, nor is one of few values', () => {
    expect(warningsOf(withColumn('size', (k) => classOf(k) + 0.7 * c[(k + 1) % ROWS]))).toEqual([])
    const votes = ['a,b,label', ...counting(ROWS).map((k) => `${+(a[k] > 0)},${+(b[k] > 0)},${classOf(k)}`)]
    expect(warningsOf(votes, { shuffle: true })).toEqual([])
    expect(generate(withColumn('count', (k) => Math.round(40 * c[(k + 1) % ROWS]))).task.inputs).toEqual([
      'count',
      'a',
      'b',
    ])
  })

  it.each([{}, { split: { folds: 5 } }])('by copies of training rows, with %j', (rest) => {
    const lines = ['a,b,label', ...mixedUp.map((k) => k % 30).map((k) => `${a[k]},${b[k]},${k % 2}`)]
    expect(warningsOf(lines, {}, rest)).toMatchObject([
      { code: 'test-repeats-training', message: expect.stringContaining('100% of the test rows') },
    ])
  })

  it('by shuffling a signal that drifts', () => {
    let [x, y] = [0, 0]
    const lines = [
      'x,y,label',
      ...counting(ROWS).map((k) => `${(x += a[k])},${(y += b[k])},${NAMES[classOf(k)]}`),
    ]
    expect(warningsOf(lines, { shuffle: true }).map(({ code }) => code)).toContain('shuffled-neighbours')
  })
})

describe('a file that is sorted by class', () => {
  const row = (k) => `${k},${classOf(k) + a[k] / 1.7},${NAMES[classOf(k)]}`
  const sorted = ['id,size,label', ...counting(ROWS).map(row)]
  const whole = { split: { buffer: 0 } }
  const task = { inputs: ['id', 'size'], shuffle: true, rescale: 'none' }

  it('is refused with the remedy, which keeps each row whole and follows the seed', () => {
    expect(() => resolve(sorted)).toThrow('set task.shuffle')
    const { inputs, targets } = seriesOf(sorted, task, whole)
    expect([...inputs[0]].sort((x, y) => x - y)).toEqual(counting(ROWS))
    inputs[0].forEach((k, place) => {
      expect([inputs[1][place], targets[classOf(k)][place]]).toEqual([classOf(k) + a[k] / 1.7, 1])
    })
    expect(seriesOf(sorted, task, { ...whole, seed: 2 }).inputs[0]).not.toEqual(inputs[0])
  })

  it('is shuffled by whole recordings where it has them', () => {
    const lines = ['id,size,label', ...counting(ROWS).flatMap((k) => (k % 15 === 14 ? [row(k), ''] : row(k)))]
    const [ids] = seriesOf(lines, task, whole).inputs
    expect(
      [...ids].filter((k, place) => k % 15 !== place % 15 || (k % 15 > 0 && ids[place - 1] !== k - 1)),
    ).toEqual([])
    expect([...ids]).not.toEqual(counting(ROWS))
    expect(generate(lines).task).toMatchObject({ recordings: 'separate', shuffle: undefined })
  })

  it('is refused with the cause if a stray blank line splits it, which the generated study ignores', () => {
    const lines = sorted.toSpliced(30, 0, '')
    expect(() => resolve(lines, task)).toThrow(/breaks into 2 recordings.*task.recordings to "joined"/)
    expect(() => resolve(sorted.toSpliced(2, 0, ''), task, { split: { folds: 5, buffer: 0 } })).toThrow(
      /each of the 2 recordings stays whole.*task.recordings to "joined"/,
    )
    expect(medians(generate(lines), read(lines))).toEqual(medians(generate(sorted), read(sorted)))
  })

  it('cannot be shuffled once hardware has answered it', () => {
    const { task: table } = read(['size,r,label', ...counting(ROWS).map((k) => `${a[k]},${b[k]},${k % 3}`)])
    const device = { kind: 'recorded', file: 'data.csv', responses: ['r'] }
    const draft = { task: { kind: 'labels', file: 'data.csv', inputs: ['size'], shuffle: true }, device }
    expect(() => resolveStudy(draft, { task: table, device: table })).toThrow('cannot be shuffled now')
  })

  it('is scored in full by the generated study, whose result names the label, the classes and the inputs', () => {
    const results = gatherResults(runStudy(generate(sorted), read(sorted)))
    expect(results.study).toMatchObject({ task: { shuffle: true }, split: { buffer: 0, folds: 5 } })
    expect(results.spreadAt(0, 0).median).toBeGreaterThan(0.8)
    // That of a share p of n independent rows is √(p (1 − p) / n).
    const p = results.spreadAt(0, 0).median
    const error = +/standard error of ([\d.]+) from/.exec(describeFindings(results)[0])[1]
    expect(error / Math.sqrt((p * (1 - p)) / ROWS)).toBeCloseTo(1, 0)
    expect(describeFindings(results)).toContain(
      'The label is "label", with the 3 classes "run", "sit" and "walk". The input is "size".',
    )
  })
})

it.each([
  ['labels', 'a,b,Gas', (k) => `${a[k]},${b[k]},${NAMES[classOf(k)]}`, 'Gas'],
  ['labels', 'class,a,b', (k) => `${classOf(k)},${a[k]},${b[k]}`, 'class'],
  ['labels', 'subject,a,y', (k) => `${k % 40 < 20 ? 'ann' : 'bob'},${a[k]},${classOf(k)}`, 'y'],
  ['series', 'a,b', (k) => `${a[k]},${b[k]}`],
  ['series', 'count', (k) => Math.round(3 * a[k])],
  ['series', 'date,a,sky', (k) => `${new Date(k * 864e5).toISOString()},${a[k]},${NAMES[k % 3]}`],
  [
    'loop',
    'V (V),I (A),way',
    (k) => `${Math.sin(k / 20)},${Math.sin(k / 20 - 0.3)},${Math.cos(k / 20) > 0 ? 'up' : 'down'}`,
  ],
])('%s is suggested for %s', (use, header, line, label = undefined) => {
  const { likelyUse, asLabels } = preview([header, ...counting(ROWS).map(line)])
  expect([likelyUse, label && asLabels.choices[0].label]).toEqual([use, label])
})
