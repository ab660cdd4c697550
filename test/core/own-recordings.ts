// Recordings of devices whose truth is known, and ridge regression by the textbook.
import { Matrix, solve } from 'ml-matrix'
import { computeScores } from '../../src/core/engine/evaluator'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { findWarnings } from '../../src/core/results/checks/checks'
import { describeFindings } from '../../src/core/results/findings'
import { writeMethods } from '../../src/core/results/methods/methods'
import { gatherResults } from '../../src/core/results/summary'
import { withUncertainties } from '../../src/core/results/uncertainty'
import { resolveStudy } from '../../src/core/study/resolve'
import { tableOf } from './run-study'

/** On [−1, 1], by mulberry32. */
export function draws(seed, count) {
  let state = seed * 7919
  return Array.from({ length: count }, () => {
    state = (state + 0x6d2b79f5) | 0
    let t = Math.imul(state ^ (state >>> 15), 1 | state)
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 31 - 1
  })
}

export const lagged = (u, delay) => u.map((_, k) => u[k - delay] ?? 0)
export const delayLine = (u, delays) =>
  Object.fromEntries(delays.map((delay) => [`tap${delay}`, lagged(u, delay)]))
export const noisy = (values, seed, size) =>
  draws(seed, values.length).map((draw, k) => values[k] + size * draw)
export const between = (first, end) => Array.from({ length: end - first }, (_, k) => first + k)
export const meanOf = (values) => values.reduce((a, b) => a + b) / values.length
export const varianceOf = (values) => meanOf(values.map((value) => value ** 2)) - meanOf(values) ** 2
export const nmseOf = (outputs, targets) =>
  meanOf(outputs.map((p, k) => (p - targets[k]) ** 2)) / varianceOf(targets)

export function ontoUnit(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  return values.map((value) => (2 * (value - low)) / (high - low) - 1)
}

/** The outputs at the rows `tested`, with columns centred, and perhaps scaled, by the rows `trained`. */
export function ridgeOutputs(columns, target, trained, tested, ridge, isScaled = false) {
  const features = columns.map((values) => {
    const own = trained.map((k) => values[k])
    const [level, spread] = [meanOf(own), isScaled ? Math.sqrt(varianceOf(own)) : 1]
    return values.map((value) => (value - level) / spread)
  })
  const rowsAt = (rows) => new Matrix(rows.map((k) => [...features.map((values) => values[k]), 1]))
  const states = rowsAt(trained)
  const gram = states
    .transpose()
    .mmul(states)
    .add(Matrix.eye(columns.length + 1).mul(ridge))
  const weights = solve(gram, states.transpose().mmul(Matrix.columnVector(trained.map((k) => target[k]))))
  return rowsAt(tested).mmul(weights).to1DArray()
}

/** Runs a study on these tables, and gives all that a user is told. */
export function score(draft, data) {
  const [study, cache] = [resolveStudy(draft, data), new SeriesCache(data)]
  const table = computeScores(study, cache)
  const warnings = findWarnings({ study, series: cache, scores: table })
  return {
    study,
    scores: Object.fromEntries(table.metrics.map(({ id }, m) => [id, table.scores(0, m)[0]])),
    warnings: Object.fromEntries(warnings.map(({ code, message }) => [code, message])),
    messages: warnings.map(({ message }) => message),
    findings: describeFindings(withUncertainties(gatherResults(table), cache)),
    methods: writeMethods([{ study, appVersion: '1', svdFallbacks: 0, done: 1, total: 1 }]).paragraphs.join(
      ' ',
    ),
    single: () => new SingleMask(study, cache.load(study), 0),
  }
}

/** For one file that holds the input "u" and the responses. */
export function scoreFile(columns, { task = {}, device = {}, ...rest }) {
  const table = tableOf(columns)
  return score(
    {
      task: { kind: 'memory', file: 'data.csv', ...task },
      device: { kind: 'recorded', file: 'data.csv', ...device },
      ...rest,
    },
    { task: table, device: table },
  )
}

/** For an input and responses in two files. */
export const scoreFiles = (u, responses, { task = {}, device = {}, ...rest }) =>
  score(
    {
      task: { kind: 'memory', file: 'u.csv', ...task },
      device: { kind: 'recorded', file: 'x.csv', ...device },
      ...rest,
    },
    { task: tableOf({ u }), device: tableOf(responses) },
  )
