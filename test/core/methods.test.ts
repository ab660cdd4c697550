import { describe, expect, it } from 'vitest'
import { kindName, withValue } from '../../src/core/base'
import { readyEquations } from '../../src/core/devices/equations/ready-made'
import { deviceKindOf } from '../../src/core/devices/registry'
import { fitterOf } from '../../src/core/fitting/fitters'
import { writeMethods } from '../../src/core/results/methods/methods'
import { describeRun } from '../../src/core/results/methods/sentences'
import { namingOf } from '../../src/core/results/methods/setting-names'
import { settingWordsOf } from '../../src/core/results/methods/setting-words'
import { sweepableFields } from '../../src/core/study/fields'
import { parseStudy } from '../../src/core/study/parse'
import { presets } from '../../src/core/study/presets'
import { taskKindOf, taskRegistry } from '../../src/core/tasks/registry'
import { sampleDevices } from './sample-devices'

const factsOf = (draft, more = {}) => ({
  study: parseStudy(draft),
  appVersion: '1.2.3',
  svdFallbacks: 0,
  done: 1,
  total: 1,
  ...more,
})
const methodsOf = (draft, more?) => writeMethods([factsOf(draft, more)])
const textOf = (draft, more?) => methodsOf(draft, more).paragraphs.join('\n')

it("the paper's Mackey-Glass study is stated with its resolved defaults, as text and as LaTeX", () => {
  const { paragraphs, latex, bibtex, references } = methodsOf({
    task: { kind: 'mackey-glass' },
    seed: 4294967295,
  })
  for (const part of [
    'a₁ = 0.6, b₁ = 0.1, a₂ = 0.5 and b₂ = 0',
    'fell below −1',
    '12 samples ahead',
    'M = 100, G = 4',
    'λ = 5×10⁻⁶',
    'delayed by 9 samples',
    'buffer of 10,000 samples',
    '200 random masks',
    'seed was 4294967295',
    '(Mackey and Glass, 1977)',
    'Hysteresis Lab 1.2.3',
  ])
    expect(paragraphs[0]).toContain(part)
  for (const part of [
    '$a_{1} = 0.6$',
    '$\\lambda = 5\\times 10^{-6}$',
    'series~\\cite{mackey1977}',
    '\\sum_{i} m_{i}u_{i}$',
  ])
    expect(latex).toContain(part)
  expect(bibtex).toContain('author = {Jaurigue, Lina and L{\\"u}dge, Kathy}')
  expect(references).toContainEqual(
    expect.stringMatching(
      /^Mackey, M. C.; Glass, L. \(1977\).*Science, 197, 287–289\. doi:10\.1126\/science\.267326$/,
    ),
  )
})

it.each(presets)(
  'the methods of $id are plain ASCII LaTeX, and cite just what their BibTeX has',
  ({ draft }) => {
    const { paragraphs, latex, bibtex } = methodsOf(draft)
    expect(paragraphs.join()).not.toMatch(/[$@\\]|undefined|NaN/)
    expect(latex + bibtex).toMatch(/^\p{ASCII}+$/u)
    const keysIn = (text, pattern) => new Set([...text.matchAll(pattern)].map(([, key]) => key))
    expect(keysIn(latex, /\\cite\{(\w+)\}/g)).toEqual(keysIn(bibtex, /^@\w+\{(\w+),/gm))
  },
)

describe('no setting that decides a score is left out, or given one value though it is swept', () => {
  const busy = {
    task: { kind: 'capacity' },
    input: { delays: [1] },
    readout: { stateDelays: [2] },
    network: { topology: 'ring' },
    search: { pick: 'settings' },
    baselines: ['history'],
  }
  const drafts = [
    ...['capacity', 'lorenz', 'mackey-glass', 'memory', 'ipc', 'narma10', 'closed-loop'].map((kind) => [
      kind,
      { ...busy, task: { kind } },
    ]),
    ...Object.entries(sampleDevices).map(([name, device]) => [name, { ...busy, device }]),
  ]
  it.each(drafts)('with %s', (name, draft) => {
    const study = parseStudy(draft)
    const hasLag = Boolean(study.device.lag)
    const base = withValue(study, 'input.stepDuration', hasLag ? 0.5 : undefined)
    for (const { path, type, choices } of sweepableFields(base)) {
      if (!hasLag && /lag|stepDuration/.test(path)) continue
      // What all studies have is tried once.
      if (name !== 'capacity' && !(draft.device ? /^device|stepDuration/ : /^task/).test(path)) continue
      const [first, second] = choices ?? (type === 'integer' ? [17, 19] : [0.371, 0.473])
      const [one, other] = [first, second].map((value) => withValue(base, path, value))
      expect(textOf(one), path).not.toBe(textOf(other))
      if (path.startsWith('search.')) continue
      const sweep = [{ parameter: path, values: [first, second] }]
      expect(textOf({ ...one, sweep }), path).toBe(textOf({ ...other, sweep }))
    }
  })
})

describe('the methods can be printed', () => {
  const busy = {
    input: { delays: [1], stepDuration: 0.5 },
    readout: { stateDelays: [2, 3], noise: 0.1, bits: 8 },
    network: { nodes: 2, topology: 'ring', coupling: 0.1, spread: 0.1 },
    baselines: ['linear', 'history'],
  }
  const tasks = taskRegistry.all.map((kind) => ({
    kind: kindName(kind),
    ...(!kind.schema.safeParse({ kind: kindName(kind) }).success && { file: 'a.csv' }),
  }))
  const devices = [
    ...Object.values(sampleDevices).map((device) => ({ ...device, thresholdNoise: 0.1 })),
    ...Object.values(readyEquations).map(({ equations }) => ({ kind: 'equations', ...equations })),
    { kind: 'recorded', file: 'a.csv' },
    {
      kind: 'measured',
      model: 'dynamic',
      dynamic: {
        driveRange: [-1, 1],
        rowDuration: 1,
        base: [0],
        states: [{ clock: 'time', logRate: [0], target: [0, 1], gain: [1] }],
      },
    },
  ]
  const pairs = tasks.flatMap((task) => devices.map((device) => ({ ...busy, task, device })))
  const studies = [...presets.map(({ draft }) => draft), ...pairs].map((draft) => parseStudy(draft))
  const sentencesOf = (study) => describeRun({ ...factsOf({ task: tasks[0] }), study })
  const formulasIn = (sentences) =>
    [...sentences.join(' ').matchAll(/\$([^$]*)\$/g)].map(([, formula]) => formula)
  /** Without `tanh`, and the d of a derivative. */
  const symbolsIn = (sentences): string[] =>
    formulasIn(sentences)
      .join(' ')
      .replace(/tanh|d(?=\S+\/d)|(?<=\/)d/g, '')
      .match(/Δt|[a-zA-Zα-ω]′?(_\w+|[₀-₉ᵢⱼₙ]*)/g) ?? []
  /** The drive, the response and the mask length mean the same wherever they appear. */
  const SHARED = ['V', 'I', 'M']

  it('no symbol of the device is also one of the task or of the rest, and none is given two values', () => {
    for (const study of studies) {
      const [words, all] = [settingWordsOf(study), sentencesOf(study)]
      const device = (fitterOf(study.device) ?? {}).describe ?? deviceKindOf(study.device).describe
      const own = [device(study.device, words), taskKindOf(study.task).describe(study.task, words)]
      const parts = [...own, all.filter((sentence) => !own.flat().includes(sentence))]
      // The sentence on the sweep repeats the symbols of the others.
      const symbols = parts
        .flatMap((part) => [...new Set(symbolsIn(part.filter((text) => !text.startsWith('We swept'))))])
        .filter((symbol) => !SHARED.includes(symbol))
      const given = formulasIn(all).flatMap((formula) => /^(\S+) = −?[\d.]+$/.exec(formula)?.[1] ?? [])
      for (const list of [symbols, given]) expect(list, all.join(' ')).toEqual([...new Set(list)])
      // A name of the user's, such as x, is never set as a symbol.
      expect(all.join(' ').replace(/\$[^$]*\$|“[^”]*”/g, '#')).not.toMatch(/\w = /)
    }
  })

  it('each setting has a symbol of its own, which nothing else in the text has', () => {
    const pathsBySymbol = new Map()
    for (const study of studies) {
      const [taken, { isSwept }] = [symbolsIn(sentencesOf(study)), settingWordsOf(study)]
      for (const field of sweepableFields(study)) {
        const { symbol } = namingOf(field)
        if (!symbol) continue
        expect(pathsBySymbol.get(symbol) ?? field.path, symbol).toBe(field.path)
        pathsBySymbol.set(symbol, field.path)
        const isInItsFormula = field.symbol ?? /^device\.(branch\d|centreSpread|halfWidth)/.test(field.path)
        if (!isInItsFormula && !isSwept(field.path)) expect(taken, field.path).not.toContain(symbol)
      }
    }
  })

  it('a swept setting is a symbol in its sentence, and gets its values in that on the sweep', () => {
    const drafts = pairs.filter(({ task, device }) => task === tasks[0] || device === devices[0])
    for (const study of drafts.map((draft) => parseStudy(draft)))
      for (const field of sweepableFields(study)) {
        const sweep = [{ parameter: field.path, values: [17, 19], scale: 'linear' }]
        const { paragraphs, latex } = writeMethods([
          { ...factsOf({ task: tasks[0] }), study: { ...study, sweep } },
        ])
        expect(paragraphs[0].match(/\S+ swept/g), field.path).toEqual(['We swept'])
        expect(paragraphs[0]).not.toMatch(/undefined|NaN|with[.,]|We used \./)
        expect(paragraphs[0]).toContain(`${namingOf(field).title.replaceAll('$', '')} over 17 and 19.`)
        expect(latex).toMatch(/^\p{ASCII}+$/u)
      }
  })

  it('as in these sentences', () => {
    const sweep = ['input.maskLength', 'split.train', 'device.branch2.1'].map((parameter) => ({
      parameter,
      values: [50, 200],
    }))
    const { paragraphs, latex } = methodsOf({
      task: { kind: 'lorenz' },
      device: { kind: 'polynomial' },
      sweep,
    })
    for (const part of [
      'We used G = 2 and V₀ = 0.',
      'trained on N_train samples',
      'I = c′₀ + c′₁V, with c′₀ = 0.',
      'the mask length M over 50 and 200, and the training length N_train over 50 and 200',
    ])
      expect(paragraphs[0]).toContain(part)
    for (const part of ['$N_{\\mathrm{train}}$ samples', "$c'_{0} = 0$"]) expect(latex).toContain(part)
  })
})

it('a shuffled classification with no buffer states just what was done', () => {
  const task = {
    kind: 'labels',
    file: 'a.csv',
    inputs: ['x'],
    label: 'y',
    classes: ['a', 'b'],
    shuffle: true,
  }
  const [text] = methodsOf({ task, split: { buffer: 0, folds: 5 } }).paragraphs
  for (const part of [
    'The input was the column “x”',
    'rows were shuffled',
    'with 5 folds.',
    'trained on the rest.',
  ])
    expect(text).toContain(part)
})

it("a user's names stay text", () => {
  const name = '50%_$x$ \\input{a} [@nobody] µ&'
  const { paragraphs, latex } = methodsOf({
    task: { kind: 'series', file: 'data/0a/a#b.csv', inputs: [name], targets: [name] },
  })
  expect(paragraphs[0]).toContain(`“${name}” of “a#b.csv”`)
  expect(latex).toContain(
    "``50\\%\\_\\$x\\$ \\textbackslash{}input\\{a\\} [@nobody] \\ensuremath{\\mu}\\&'' of ``a\\#b.csv''",
  )
})

it('an unfinished run says so', () => {
  expect(textOf({ task: { kind: 'capacity' } }, { done: 1200, total: 4000 })).toContain(
    'Only 1,200 of the 4,000 trainings',
  )
})

it('of several runs, what they share is said once, and nothing of one is said of the other', () => {
  const [quiet, noisy] = [0, 0.2].map((thresholdNoise) => ({
    task: { kind: 'lorenz' },
    device: { thresholdNoise },
    seed: 1 + 5 * thresholdNoise,
  }))
  const { paragraphs } = writeMethods([factsOf(quiet, { name: '(a)' }), factsOf(noisy, { name: '(b)' })])
  expect(paragraphs).toEqual([
    expect.not.stringMatching(/noise|seed/),
    'For (a): The random seed was 1.',
    expect.stringMatching(/^For \(b\): .*β = 0\.2\. The random seed was 2\.$/),
  ])
})

it('a range that was rounded is not called even, and a device that is reset is not said to run on', () => {
  const swept = (to) =>
    textOf({ task: { kind: 'capacity' }, sweep: [{ parameter: 'input.maskLength', from: 10, to, steps: 4 }] })
  expect(swept(40)).toContain('4 evenly spaced values from 10 to 40.')
  expect(swept(20)).toContain('from 10 to 20 (rounded to whole numbers).')
  expect(swept(40)).toContain('not reset')
  expect(textOf({ task: { kind: 'consistency' } })).not.toContain('not reset')
})
