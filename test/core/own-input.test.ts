import { describe, expect, it } from 'vitest'
import { expandPatterns } from '../../src/core/data/patterns'
import { ownRecordingStudy } from '../../src/core/study/recording-study'
import {
  between,
  delayLine,
  draws,
  lagged,
  nmseOf,
  noisy,
  ontoUnit,
  ridgeOutputs,
  score,
  scoreFile,
  scoreFiles,
  varianceOf,
} from './own-recordings'
import { tableOf } from './run-study'

const u = draws(1, 900)
const unit = ontoUnit(u)

describe('an input of your own', () => {
  it('scores a delay line with nothing said but the file', () => {
    const { scores, study, warnings } = scoreFile(
      { time: between(0, 900), u, ...delayLine(u, [1, 2, 3, 4]) },
      {},
    )
    expect(study.device).toMatchObject({ layout: 'states', responses: ['tap1', 'tap2', 'tap3', 'tap4'] })
    expect(scores.MCsum).toBeCloseTo(4, 6)
    expect(warnings).toEqual({})
  })

  it('gives a device with no memory none, however it is scored', () => {
    const columns = { u, a: noisy(u.map(Math.tanh), 2, 0.05), b: noisy(u.map(Math.abs), 3, 0.05) }
    for (const more of [{}, { split: { folds: 5 }, readout: { ridgeChoice: 'validation' } }]) {
      const { scores } = scoreFile(columns, more)
      expect(scores.MC0).toBeGreaterThan(0.98)
      expect(scores.MCsum).toBe(0)
    }
  })

  it('serves the capacity task, in volts from 2 to 3', () => {
    const columns = {
      input: u.map((v) => 2.5 + v / 2),
      a: unit.map((v) => v * v),
      b: unit.map((v) => 5 * v ** 3 - 3 * v),
    }
    const { scores } = scoreFile(columns, { task: { kind: 'capacity', maxOrder: 4 } })
    expect([scores.C2, scores.C3]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)])
    expect(Math.max(scores.C1, scores.C4)).toBeLessThan(0.02)
  })

  it('serves NARMA, with either of its targets', () => {
    const y = [0, 0]
    for (let k = 1; k < 900; k++)
      y[k + 1] = 0.4 * y[k] + 0.4 * y[k] * y[k - 1] + 0.6 * ((unit[k] + 1) / 4) ** 3 + 0.1
    const error = (values, target?) =>
      scoreFile({ u, a: values }, { task: { kind: 'narma', order: 2, target }, readout: { ridge: 0 } })
        .scores['nrmse:y']
    expect(error(y.slice(1))).toBeLessThan(1e-6)
    expect(error(y.slice(0, -1), 'present')).toBeLessThan(1e-6)
    expect(error(y.slice(0, -1))).toBeGreaterThan(0.5)
  })

  it('serves parity, from pulses of 0 and 5 volts', () => {
    const bits = u.map((v) => +(v > 0))
    const columns = { u: bits.map((bit) => 5 * bit), xor: bits.map((bit, k) => bit ^ (bits[k - 1] ?? 0)) }
    expect(scoreFile(columns, { task: { kind: 'parity', bits: 2 } }).scores.accuracy).toBe(1)
    expect(scoreFile(columns, { task: { kind: 'parity', bits: 3 } }).scores.explained).toBeLessThan(0.02)
  })

  it('finds the period and the phase of a sine, and refuses another wave', () => {
    const phases = between(0, 900).map((k) => (2 * Math.PI * k) / 23.7 + 1)
    const columns = {
      u: noisy(
        phases.map((phase) => 3 + Math.sin(phase)),
        2,
        0.01,
      ),
      cosine: phases.map(Math.cos),
      doubled: phases.map((phase) => Math.sin(2 * phase)),
    }
    const { scores, study } = scoreFile(columns, { task: { kind: 'waves' } })
    expect(study.task.period).toBeCloseTo(23.7, 2)
    expect(Math.max(scores['nrmse:doubled'], scores['nrmse:shifted'])).toBeLessThan(0.02)
    expect(() => scoreFile({ ...columns, u }, { task: { kind: 'waves' } })).toThrow(
      'no sine of a steady period',
    )
  })

  it("gives a correlated input's own memory beside the device's", () => {
    const slow = [0]
    for (const draw of draws(4, 6000)) slow.push(0.8 * slow.at(-1) + draw)
    const { scores, warnings, findings } = scoreFile({ u: slow, a: slow.map((v) => Math.tanh(v / 3)) }, {})
    // The sum of 0.8 to the power of 2d.
    expect(scores['linear:MCsum']).toBeCloseTo(1.76, 0)
    expect(Math.abs(scores.MCsum - scores['linear:MCsum'])).toBeLessThan(0.05)
    expect(warnings['unsuited-input']).toMatch(/correlated with its own past \(0\.(79|8|81) at delay 1\)/)
    expect(findings[0]).toMatch(
      /^Total memory capacity: [\d.]+ ± 0\.[1-3]\d \(standard error\)\. The input alone: [\d.]+\.$/,
    )
  })

  it('does not say that a mask was played', () => {
    const { methods } = scoreFile({ u, ...delayLine(u, [1, 2]) }, { baselines: ['linear'] })
    expect(methods).not.toMatch(/multiplex|mask|drive/i)
    expect(methods).toContain('The rows were paired with the inputs as they stood')
    const withLength = scoreFile({ u, ...delayLine(u, [1, 2]) }, { input: { maskLength: 2 } })
    expect(withLength.methods).not.toMatch(/multiplex|mask/)
  })
})

describe("a file's shape", () => {
  const short = u.slice(0, 300)
  const readings = (count) =>
    short.flatMap((_, k) => between(1, count + 1).map((delay) => short[k - delay] ?? 0))

  it.each([3, 100])('gives the %i readings of a sample in one long column', (count) => {
    const x = noisy(readings(count), 5, 1e-4)
    const { scores, study, warnings } = scoreFiles(short, { x }, { task: { maxDelay: 3 } })
    expect(study.device.readingsPerSample).toBe(count)
    expect(warnings).not.toHaveProperty(['doubtful-alignment'])
    expect(scores.MCsum).toBeCloseTo(3, 3)
  })

  it('shows for how many rows the input was held', () => {
    const { scores, study } = scoreFile({ u: short.flatMap((v) => [v, v, v, v]), x: readings(4) }, {})
    expect(study.device.readingsPerSample).toBe(4)
    expect(scores.MCsum).toBeCloseTo(4, 5)
  })

  it('gives each channel its readings, where the ridge is chosen', () => {
    const channels = { a: readings(2), b: readings(4).filter((_, j) => j % 4 > 1) }
    expect(scoreFiles(short, channels, { readout: { ridgeChoice: 'validation' } }).scores.MCsum).toBeCloseTo(
      4,
      3,
    )
  })

  it('uses as much of the input as was played, and says if the start is missing instead', () => {
    const taps = (first, end) => ({ a: lagged(u, 1).slice(first, end), b: lagged(u, 2).slice(first, end) })
    const played = scoreFiles(u, taps(0, 500), {})
    expect(played.scores.MCsum).toBeCloseTo(2, 6)
    expect(played.warnings['doubtful-alignment']).toContain('900 inputs, and the recording has 500 samples')
    const washedOut = { a: u.slice(200), b: taps(200).a }
    expect(scoreFiles(u, washedOut, {}).messages.join()).toContain('Leave out the first 200 inputs')
  })

  it('does not make a mask of a hundred columns', () => {
    const columns = Object.fromEntries(
      between(0, 100).map((c) => [`x${c}`, noisy(lagged(u, c % 3), 10 + c, 0.1)]),
    )
    const { scores, methods } = scoreFiles(u, columns, {})
    expect(scores.MCsum).toBeCloseTo(2, 2)
    expect(methods).not.toMatch(/mask/)
  })
})

describe('pairing the rows', () => {
  const longer = [...u, ...draws(2, 70)]

  it('leaves a delay line its memory, though the recording has rows to spare', () => {
    const taps = delayLine(longer, [1, 2, 3, 4, 5])
    const { scores, warnings } = scoreFiles(u, taps, {})
    expect(scores.MCsum).toBeCloseTo(5, 6)
    expect(warnings['doubtful-alignment']).toContain('set device.start to 1')
    // A tap that is left out is no drive channel either.
    expect(scoreFiles(u, taps, { device: { responses: ['!tap1'] } }).scores.MC5).toBeCloseTo(1, 6)
    for (const input of [undefined, { maskLength: 1 }])
      expect(scoreFiles(u, { tap3: taps.tap3 }, { input }).scores.MC3).toBeCloseTo(1, 6)
  })

  it('goes by a recorded input, and takes off a lag that is beyond any memory', () => {
    const late = (rows) => [...new Array(rows).fill(0), ...longer]
    const byInput = scoreFiles(u, { input: late(7), ...delayLine(late(7), [1, 2]) }, {})
    expect([byInput.study.device.start, byInput.scores.MCsum]).toEqual([7, expect.closeTo(2, 6)])
    const byResponse = scoreFiles(u, { a: late(150).map(Math.tanh), b: late(150).map(Math.abs) }, {})
    expect(byResponse.study.device.start).toBe(150)
  })

  it('warns of the input of another run', () => {
    const { warnings } = scoreFiles(draws(3, 900), delayLine(u, [0, 1]), {})
    expect(warnings['doubtful-alignment']).toContain('that of another run')
  })

  it('warns of responses that come before their input', () => {
    const { warnings } = scoreFile({ u, a: lagged(u, -2).map(Math.tanh), b: lagged(u, -1) }, {})
    expect(warnings['doubtful-alignment']).toMatch(/input of 2 rows later.*device\.start to -2/)
  })
})

describe('the columns of a recording', () => {
  const known = {
    columns: ['t', '8_V[V]', '8_I[A]', '9_V[V]', 'a*', '!b'],
    signals: ['8_V[V]', '8_I[A]', '9_V[V]', 'a*', '!b'],
  }

  it.each([
    [['*_V[V]', '!8_V[V]'], ['9_V[V]']],
    [
      ['!8_*', '!!b'],
      ['9_V[V]', 'a*'],
    ],
    [
      ['a*', '!b'],
      ['a*', '!b'],
    ],
    [
      [4, '*_*[*]'],
      ['9_V[V]', '8_V[V]', '8_I[A]'],
    ],
  ])('are chosen by %j', (list, names) => expect(expandPatterns(list, known, '')).toEqual(names))

  it('refuses a pattern that matches nothing, since a slip would leave the input in', () => {
    for (const list of [['*', '!8_V'], ['8.V*']])
      expect(() => expandPatterns(list, known, '')).toThrow('No column matches')
  })

  const mixed = { u, volts: lagged(u, 1), amperes: lagged(u, 2).map((v) => v * 1e-7) }

  it('keep their numbers and get a warning if they are of unlike size, until each is scaled', () => {
    const plain = scoreFile(mixed, {})
    expect(plain.scores.MCsum).toBeCloseTo(1, 4)
    expect(plain.warnings['unlike-columns']).toMatch(/"amperes".*Set device.scale to "each"/)
    const [table, source] = [tableOf(mixed), { file: 'data.csv' }]
    const generated = score(ownRecordingStudy({ name: 'a', kind: 'memory', task: source, device: source }), {
      task: table,
      device: table,
    })
    expect([generated.scores.MCsum, generated.warnings]).toEqual([expect.closeTo(2, 6), {}])
  })

  it('hold the input only if the user says so, and that is noticed', () => {
    const columns = { u, y: lagged(u, 3), monitor: u.map((v) => 3 - 1000 * v), ...delayLine(u, [1, 2]) }
    expect(scoreFile(columns, {}).study.device.responses).toEqual(['tap1', 'tap2'])
    const { warnings } = scoreFile(columns, { device: { responses: ['*'], scale: 'each' } })
    expect(warnings['input-among-responses']).toContain('as "u" and "monitor"')
  })

  it('lose a reference, or a background of their own length', () => {
    const hum = draws(9, 900).map((v) => 5 * v)
    const x = lagged(u, 1).map((v, k) => v + hum[k])
    const [table, device] = [tableOf({ u, x, hum }), { responses: ['x'] }]
    expect(scoreFile({ u, x }, {}).scores.MC1).toBeLessThan(0.1)
    expect(
      scoreFile({ u, x, hum }, { device: { ...device, backgroundColumns: ['hum'] } }).scores.MC1,
    ).toBeCloseTo(1, 8)
    const { scores, methods } = score(
      {
        task: { kind: 'memory', file: 'a' },
        device: { kind: 'recorded', file: 'a', background: 'dark.csv', ...device },
      },
      { task: table, device: { ...table, background: tableOf({ other: u, x: hum }) } },
    )
    expect(scores.MC1).toBeCloseTo(1, 8)
    expect(methods).toContain('the same columns of “dark.csv”')
  })

  it('share a short list of references in turn, and the result names the pairs', () => {
    const [x0, y0] = [9, 10].map((seed) => draws(seed, 900))
    const about = (reference, delay) => lagged(u, delay).map((v, k) => v + 50 * reference[k])
    const columns = { u, x1: about(x0, 1), y1: about(y0, 2), x2: about(x0, 3), y2: about(y0, 4) }
    const references = { x0: x0.map((v) => 50 * v), y0: y0.map((v) => 50 * v) }
    const run = (responses) =>
      scoreFile({ ...columns, ...references }, { device: { responses, backgroundColumns: ['x0', 'y0'] } })
    const [right, slipped] = [run(['x1', 'y1', 'x2', 'y2']), run(['x1', 'x2', 'y1', 'y2'])]
    expect(right.scores.MCsum).toBeCloseTo(4, 6)
    expect(slipped.findings.join(' ')).toContain('"x1" less "x0", "x2" less "y0"')
  })
})

describe("other papers' conventions", () => {
  const columns = { a: noisy(lagged(u, 1), 2, 0.8), b: noisy(u, 3, 0.5).map((v) => 3 * v) }
  const split = { buffer: 5, train: 600, gap: 0, test: 295 }
  const shared = { device: { scale: 1 }, readout: { ridge: 50 }, split }
  const [trained, tested] = [between(5, 605), between(605, 900)]

  it('give a capacity as a squared correlation, summed as they do, with no second buffer', () => {
    const expected = between(0, 6).map((delay) => {
      const outputs = ridgeOutputs(Object.values(columns), lagged(unit, delay), trained, tested, 50)
      const wanted = tested.map((k) => unit[k - delay])
      // The best line through the outputs explains r² of the target.
      return 1 - nmseOf(ridgeOutputs([outputs], wanted, between(0, 295), between(0, 295), 0), wanted)
    })
    const task = { maxDelay: 5, capacity: 'correlation', sum: 'all', sumFrom: 0 }
    const { scores, methods } = scoreFile({ u, ...columns }, { task, ...shared })
    expected.forEach((value, delay) => expect(scores[`MC${delay}`]).toBeCloseTo(value, 9))
    expect(scores.MCsum).toBeCloseTo(
      expected.reduce((a, b) => a + b),
      9,
    )
    for (const words of [
      'squared correlation',
      'summed from a delay of 0',
      'no test against chance',
      'with no second buffer',
    ])
      expect(methods).toContain(words)
  })

  it.each([undefined, 4])('give the NMSE, and the MSE in the units of the file, with %s folds', (folds) => {
    const y = u.map((v, k) => 400 + 20 * (v + (u[k - 1] ?? 0)))
    const errorOf = (error) => {
      const task = { kind: 'series', inputs: ['u'], targets: ['y'], horizon: 0, error }
      const { scores, methods } = scoreFile(
        { u, y, ...columns },
        { task, ...shared, split: { ...split, folds } },
      )
      expect(methods).toContain(`The ${error.toUpperCase()} is`)
      return scores[`${error}:y`]
    }
    const wanted = y.slice(folds ? 5 : 605)
    expect(errorOf('nmse')).toBeCloseTo(errorOf('nrmse') ** 2, 12)
    expect(errorOf('mse') / errorOf('nmse')).toBeCloseTo(varianceOf(wanted), 5)
  })
})
