import { describe, expect, it } from 'vitest'
import { withValue } from '../../src/core/base'
import { writeMethods } from '../../src/core/results/methods/methods'
import { sweepableFields } from '../../src/core/study/fields'
import { parseStudy } from '../../src/core/study/parse'
import { presets } from '../../src/core/study/presets'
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
    'delayed by 9 ',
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
