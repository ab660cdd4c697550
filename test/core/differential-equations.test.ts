import { describe, expect, it } from 'vitest'
import { counting, median, squaredDeviations } from '../../src/core/base'
import { randomSeries } from '../../src/core/base/random'
import { play } from '../../src/core/devices/device-model'
import { findMistakes } from '../../src/core/devices/equations/drafts'
import { readyEquations } from '../../src/core/devices/equations/ready-made'
import { buildModel } from '../../src/core/devices/registry'
import { listRoughCosts } from '../../src/core/engine/estimate'
import { ScoreTable } from '../../src/core/engine/score-table'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { traceDevice } from '../../src/core/engine/trace'
import { replayTable } from '../../src/core/fitting/replay'
import { findWarnings } from '../../src/core/results/checks/checks'
import { maskTableCsv } from '../../src/core/results/mask-tables'
import { writeMethods } from '../../src/core/results/methods/methods'
import { drawMask, exportedDrive } from '../../src/core/study/masking'
import { presets } from '../../src/core/study/presets'
import { resolveStudy } from '../../src/core/study/resolve'
import { medians, runStudy, tableOf } from './run-study'
import { boucWen, delayLoop, jilesAtherton, rungeKutta, yakopcic } from './textbook-models'

const draftOf = (device, { input = {}, ...rest } = {}) => ({
  task: { kind: 'capacity' },
  device: { kind: 'equations', ...device },
  input: { maskLength: 10, ...input },
  split: { buffer: 20, train: 150, test: 60 },
  realisations: 1,
  ...rest,
})
const studyOf = (...given) => resolveStudy(draftOf(...given))
const ofRule =
  (rule) =>
  (text, x = 0) => ({ state: { x }, [rule]: { x: text }, response: 'x' })
const [inTime, alongDrive, updating] = ['derivative', 'slope', 'update'].map(ofRule)
const ready = (id, parameters = {}) => {
  const { equations } = readyEquations[id]
  return { ...equations, parameters: { ...equations.parameters, ...parameters } }
}
const respond = (device, drives, stepDuration = 1) => [
  ...play(buildModel(studyOf(device, { input: { stepDuration } }).device, stepDuration).start(), drives),
]
const warningsOf = (study) => findWarnings({ study, series: new SeriesCache() })
const codesOf = (...given) => warningsOf(studyOf(...given)).map(({ code }) => code)
const methodsOf = (study) => writeMethods([{ study, appVersion: '1', svdFallbacks: 0, done: 1, total: 1 }])

/** A run's states, as it exports them: for each sample its number, and the responses of its nodes in turn. */
function statesOf(study) {
  const single = new SingleMask(study, new SeriesCache().load(study), 0)
  const [, ...lines] = [...maskTableCsv(single, 'states')].join('').trim().split('\n')
  return lines.map((line) => line.split(',')).map((cells) => [+cells[0], cells.slice(2, -1).map(Number)])
}

/** The largest error of what the readout sees, as a share of its standard deviation. */
function errorOf(study, exact) {
  const truth = exportedDrive(study, new SeriesCache().load(study)).map((v) => exact(v))
  const pairs = statesOf(study).flatMap(([k, row]) =>
    row.map((value, m) => [value, truth[k * row.length + m]]),
  )
  const spread = Math.sqrt(squaredDeviations(pairs.map(([, value]) => value)) / pairs.length)
  return Math.max(...pairs.map(([found, value]) => Math.abs(found - value))) / spread
}

/** A device with one state, from its exact step. */
function stepping(next, x = 0, last = 0) {
  return (v) => ([x, last] = [next(x, v, last), v])[0]
}
const within = (low, value, high) => Math.max(low, Math.min(high, value))

function oscillator(frequency, damping) {
  let [x, speed] = [0, 0]
  const turning = Math.sqrt(frequency ** 2 - damping ** 2)
  const [cos, sin, left] = [Math.cos(turning), Math.sin(turning) / turning, Math.exp(-damping)]
  return (v) =>
    ([x, speed] = [
      v + left * ((x - v) * (cos + damping * sin) + speed * sin),
      left * (speed * (cos - damping * sin) - (x - v) * frequency ** 2 * sin),
    ])[0]
}

describe('a run is within 1e-3 of the exact solution, with no warning,', () => {
  const mackeyGlass = (x, v) => (0.5 * (x + 0.05 * v)) / (1 + x + 0.05 * v)
  const memristor = ready('threshold-memristor').parameters
  it.each([
    ['of a low-pass filter', inTime('(V - x) / 0.4'), () => stepping((x, v) => v + (x - v) * Math.exp(-2.5))],
    [
      'of a filter whose small signal sits on a large start',
      { ...inTime('300 + V / 1000 - x', -5000), response: '1000 * (x - 300)' },
      () => stepping((x, v) => v + (x - v) / Math.E, -5.3e6),
    ],
    [
      'of an oscillator that swings five times in a step',
      { state: { x: 0, u: 0 }, derivative: { x: 'u', u: '900 * (V - x) - u' }, response: 'x' },
      () => oscillator(30, 0.5),
    ],
    [
      'of a state that is a billion times faster than a step',
      inTime('1e9 * (V - sinh(x))'),
      () => Math.asinh,
    ],
    [
      'of a slow state behind a stiff one',
      { state: { x: 0, y: 0 }, derivative: { y: '1e8 * (V - x - y)', x: 'y / 3' }, response: 'x' },
      () => stepping((x, v) => v + (x - v) * Math.exp(-1 / 3)),
    ],
    [
      'of a rate that stops at a bound',
      inTime('(V > 0 ? x < 1 : x > 0) ? 3 * V : 0'),
      () => stepping((x, v) => within(0, x + 3 * v, 1)),
    ],
    [
      'of a state that slides along a switch',
      inTime('0.7 * sign(V - x)'),
      () => stepping((x, v) => within(x - 0.7, v, x + 0.7)),
    ],
    [
      'of a play operator as a slope',
      alongDrive('direction * (V - x) >= 0.3'),
      () => stepping((x, v) => within(v - 0.3, x, v + 0.3)),
    ],
    [
      'of a slope with a peak that a long substep would step over',
      alongDrive('100 / cosh(100 * (V - 0.3))^2', -1),
      () => (v) => Math.tanh(100 * (v - 0.3)),
    ],
    [
      'of a slope that reads the direction',
      alongDrive('1 - 3 * direction * x - abs(x)'),
      () => boucWen({ beta: 3, gamma: 1 }),
    ],
    ['of Bouc-Wen', ready('bouc-wen'), () => boucWen(ready('bouc-wen').parameters)],
    [
      'of Bouc-Wen with n = 2',
      ready('bouc-wen', { n: 2, beta: 4, gamma: 0, k: 0 }),
      () =>
        stepping((z, v, last) =>
          rungeKutta((own) => 1 - 4 * Math.sign(v - last) * own * Math.abs(own), z, last, v, 400),
        ),
    ],
    ['of Jiles-Atherton', ready('jiles-atherton'), () => jilesAtherton(ready('jiles-atherton').parameters)],
    ['of the threshold memristor', ready('threshold-memristor'), () => yakopcic(memristor, 0.11, 1)],
    ...[11, 7.35, 0.3].map((T) => [
      `of the delay node with T = ${T}`,
      ready('delay-node', { T }),
      () => delayLoop(mackeyGlass, 5, T),
    ]),
    [
      'of a delay loop that is far faster than a step',
      inTime('30 * (0.8 * sin(delay(x, 6.1) + V) - x)'),
      () => delayLoop((x, v) => 0.8 * Math.sin(x + v), 1 / 30, 6.1, 2000),
    ],
  ])('%s', (_, device, exact) => {
    const study = studyOf(device)
    expect(errorOf(study, exact())).toBeLessThan(1e-3)
    expect(warningsOf(study)).toEqual([])
  })
})

describe('a slope', () => {
  it('gives the same bits at any step duration, and says so of a sweep over it', () => {
    const [first, ...others] = [1, 1e-9, 37].map((stepDuration) =>
      statesOf(studyOf(ready('jiles-atherton'), { input: { stepDuration } })),
    )
    for (const states of others) expect(states).toEqual(first)
    const [warning] = warningsOf(studyOf(ready('bouc-wen'), { input: { stepDuration: 2 } }))
    expect(warning.message).toMatch(/slope follows the drive at any rate/)
  })

  it('starts from a drive of 0, and rests while the drive does', () =>
    respond(alongDrive('2 * V', 1), [3, 3, -1]).forEach((x, j) => expect(x).toBeCloseTo([10, 10, 2][j], 12)))

  it('follows a root of the drive down to 0', () => {
    const drives = counting(1, 40).map((k) => (k % 2 ? k / 37 : 0))
    respond(alongDrive('1.5 * sqrt(V)'), drives).forEach((x, j) => expect(x).toBeCloseTo(drives[j] ** 1.5, 2))
  })

  it('is drawn at three amplitudes, which are ever wider loops', () => {
    const study = studyOf(ready('bouc-wen'))
    const { sineLoops } = traceDevice(study, buildModel(study.device), new SeriesCache().load(study), 0)
    const exact = boucWen(ready('bouc-wen').parameters)
    expect(sineLoops.map(({ amplitude }) => amplitude / sineLoops[2].amplitude)).toEqual([0.25, 0.5, 1])
    const tips = counting(0, 8).map((n) => exact((-1) ** n * sineLoops[2].amplitude))
    expect(Math.max(...sineLoops[2].response)).toBeCloseTo(tips[8], 4)
  })
})

describe('a delay', () => {
  const drives = [1, 2, 4, 8, 16]

  it('follows the method of steps: x′ = −x(t − 1) from x = 1', () => {
    const found = respond(inTime('-delay(x, 1)', 1), new Array(6).fill(0), 0.5)
    const exact = [1 / 2, 0, -3 / 8, -1 / 2, -19 / 48, -1 / 6]
    found.forEach((x, j) => expect(x).toBeCloseTo(exact[j], 12))
  })

  it.each([
    ['delay(V, 2)', {}, 1, [0, 0, 1, 2, 4]],
    ['delay(V, 0.3)', {}, 0.1, [0, 0, 0, 1, 2]],
    ['delay(V^2, 2 * dt) + delay(V, 0)', {}, 7, [1, 2, 5, 12, 32]],
    ['x', updating('V + delay(x, 2)', 100), 1, [101, 102, 105, 110, 121]],
    ['x', updating('V + delay(x, 1)', 100), 1, [101, 103, 107, 115, 131]],
    ['delay(x, 1.5)', inTime('V', 7), 1, [7, 7.5, 9, 12, 18]],
    ['x', inTime('delay(V, 1.25)'), 1, [0, 0.75, 2.5, 6, 13]],
    ['direction', {}, 1, [1, 1, 1, 1, 1]],
  ])('%s with %j and steps of %d', (response, device, stepDuration, exact) =>
    respond({ ...device, response }, drives, stepDuration).forEach((x, j) =>
      expect(x).toBeCloseTo(exact[j], 10),
    ),
  )

  it('can be swept from 0, where it is no delay', () => {
    const device = { ...inTime('V - delay(x, T)'), parameters: { T: 1 } }
    const task = { kind: 'memory', maxDelay: 3 }
    const swept = runStudy(
      draftOf(device, { task, sweep: [{ parameter: 'device.parameters.T', values: [0, 0.45] }] }),
    )
    expect(swept.scores(0, 0)).toEqual(runStudy(draftOf(inTime('V - x'), { task })).scores(0, 0))
    expect(swept.scores(1, 0)).toEqual(runStudy(draftOf(inTime('V - delay(x, 0.45)'), { task })).scores(0, 0))
  })

  it('is in the time of a replayed file, whose rows may be uneven', () => {
    const time = counting(1, 40).map((k) => k + (k > 20 ? k - 20 : 0))
    const { device } = studyOf({ ...inTime('V'), response: 'delay(x, 4.5)' })
    const { prediction } = replayTable(device, tableOf({ time, drive: time.map(() => 2) }), {})
    prediction.forEach((x, k) => expect(x).toBeCloseTo(2 * Math.max(0, time[k] - 4.5), 9))
  })

  it.each([
    [
      'delay(x, -1)',
      {},
      /derivative.x: A delay here lasts −1 mask steps. It may be 0, or from 0.001 to 100,000/,
    ],
    ['delay(x, 2)', { input: { stepDuration: 1e-5 } }, /lasts 200,?000 mask steps.*input.stepDuration/],
    ['delay(x, 20000)', { network: { nodes: 10 } }, /to 10,000 steps with 10 nodes/],
    ['delay(x, V)', {}, /At character 10: The time of a delay cannot change/],
    ['delay(delay(x, 1), 1)', {}, /At character 7: A delay cannot stand within another/],
    ['delay(direction, 1)', {}, /direction cannot be delayed/],
    ['delay(x)', {}, /delay takes 2 arguments, not 1/],
  ])('%s is refused', (text, rest, message) => expect(() => studyOf(inTime(text), rest)).toThrow(message))
})

describe('the rules', () => {
  it('act in turn: updates on the old state, then slopes, then derivatives', () => {
    const device = {
      state: { x: 0, z: 0, s: 0 },
      derivative: { x: 's + z' },
      slope: { z: 's' },
      update: { s: 'x + 1' },
      response: 'x',
    }
    // s = 1, z = 2, x = 3; then s = 4, z = 6, x = 13.
    respond(device, [2, 3]).forEach((x, j) => expect(x).toBeCloseTo([3, 13][j], 12))
  })

  it('may be as many and as long as the limits allow', () => {
    const names = [...'abcdefghijklmnop']
    const mixture = (own) =>
      counting(1, 22)
        .map((n) => `abs(${own} * ${n} - a)`)
        .join(' + ')
    const device = {
      state: Object.fromEntries(names.map((name) => [name, 0])),
      derivative: Object.fromEntries(
        names.map((name) => [name, `1000 * (V - ${name}) + 0 * (${mixture(name)})`]),
      ),
      response: 'p',
    }
    respond(device, [1, -2]).forEach((x, j) => expect(x).toBeCloseTo([1, -2][j], 3))
  })

  it('are one for each state', () =>
    expect(() => studyOf({ ...inTime('V'), slope: { x: '1' } })).toThrow(
      /derivative.x: x has its slope already/,
    ))

  it('have their mistakes marked', () =>
    expect([
      ...findMistakes({ slope: { z: 'z +* 1' }, derivative: { x: 'y' }, response: 'x' }).keys(),
    ]).toEqual(['slope.z', 'derivative.x']))

  it("leave the user's own names their meaning", () => {
    const parameters = { direction: 5, delay: 2, langevin: 3 }
    expect(respond({ parameters, response: 'direction + delay(V, delay) * langevin' }, [1, 0, 0])).toEqual([
      5, 5, 8,
    ])
    const sweep = [{ parameter: 'device.parameters.direction', values: [-1, 1] }]
    expect(runStudy(draftOf({ response: 'direction * V' }, { sweep })).done).toBe(2)
  })

  it.each([
    ['langevin', (x) => 1 / Math.tanh(x) - 1 / x, 0],
    ['dlangevin', (x) => 1 / x ** 2 - 1 / Math.sinh(x) ** 2, 1 / 3],
  ])('have %s, also at 0', (name, exact, atZero) => {
    const drives = [0.02, -0.029, 0.031, -1, 5, 2000]
    const [first, ...rest] = respond({ response: `${name}(V)` }, [0, ...drives])
    expect(first).toBe(atZero)
    rest.forEach((value, i) => expect(value).toBeCloseTo(exact(drives[i]), 10))
  })
})

describe('what cannot be solved', () => {
  const loop = { ...inTime('eta * sin(delay(x, 6) + V) - x'), parameters: { eta: 8 } }

  it('is warned of, at the point of a sweep where it is chaotic', () => {
    const sweep = [{ parameter: 'device.parameters.eta', values: [0.5, 8, 0.8] }]
    const [warning, ...others] = warningsOf(studyOf(loop, { sweep }))
    expect([warning.code, others]).toEqual(['substeps-unsettled', []])
    expect(warning.message).toMatch(/may be chaotic.*found at Parameter eta = 8\.$/)
  })

  it('is warned of in a replay', () => {
    const table = tableOf({ time: counting(1, 600), drive: randomSeries(1, 600) })
    expect(
      replayTable(studyOf(loop).device, table, {})
        .warnings.map(({ message }) => message)
        .join(),
    ).toMatch(/halving the substeps/)
  })

  it('is warned of where a slope has a window that the substeps miss', () =>
    expect(codesOf(alongDrive('abs(V - 0.3) < 0.002 ? 250 : 0'))).toContain('substeps-unsettled'))

  it.each([
    ['x^2 + 1', /derivative.x: The equations need too many substeps at step 2 /],
    ['x + 1', /"x" overflows at step 231 .*wrong sign/],
    ['sqrt(x - 1)', /"x" is not a number at step 1 /],
  ])('fails the run if it is x′ = %s', (text, message) =>
    expect(() => runStudy(draftOf(inTime(text)))).toThrow(message),
  )
})

describe('an update', () => {
  const stepOf = (z) => ({ state: { z: 0, p: 0 }, update: { z, p: 'V' }, response: 'V - 0.6 * z' })
  const memristor =
    'clamp(x + dt * (V > 0.16 ? (exp(V) - exp(0.16)) * (1 - x) : V < -0.15 ? (exp(0.15) - exp(-V)) * x : 0), 0, 1)'

  it.each([
    ['slope', stepOf('z + (V - p) - 2 * abs(V - p) * z - (V - p) * abs(z)'), {}],
    ['slope', stepOf('z + dt * ((V - p) / dt - 2 * abs((V - p) / dt) * z)'), { stepDuration: 0.01 }],
    ['derivative', updating(memristor, 0.1), {}],
    ['derivative', { ...updating('x + dt * (V - x) / tau'), parameters: { tau: [100, 1] } }, {}],
  ])('that is a coarse step is pointed to "%s"', (rule, device, input) => {
    const [warning, ...others] = warningsOf(studyOf(device, { input: { gain: 1, ...input } }))
    expect([warning.code, others]).toEqual(['step-too-long', []])
    expect(warning.message).toContain(`as a "${rule}"`)
  })

  it.each([
    'clamp(x, V - 0.3, V + 0.3)',
    'tanh(0.9 * x + V)',
    'sin(0.9 * delay(x, 11 * dt) + V)',
    'V + exp(-dt) * (x - V)',
  ])('that is meant once a step is left in peace: %s', (text) => expect(codesOf(updating(text))).toEqual([]))
})

describe('nodes that differ by design', () => {
  const taus = [0.5, 2, 9]
  const masks = [
    [1, -1],
    [0.5, 0],
    [-0.2, 1],
  ]

  it.each([inTime('(V - x) / tau'), updating('V + exp(-dt / tau) * (x - V)')])(
    'each have their own value and mask',
    (rule) => {
      const study = studyOf({ ...rule, parameters: { tau: taus } }, { input: { mask: masks, maskLength: 2 } })
      const [u] = new SeriesCache().load(study).inputs
      const exact = taus.map((tau, n) => {
        const filter = stepping((x, v) => v + (x - v) * Math.exp(-1 / tau))
        return [...u].map((value) => masks[n].map((m) => filter(2 * value * m)))
      })
      for (const [k, row] of statesOf(study))
        exact.flatMap((own) => own[k]).forEach((x, j) => expect(Math.abs(row[j] - x)).toBeLessThan(1e-4))
      expect(methodsOf(study).paragraphs[0]).toMatch(
        /“tau” = \(0.5, 2, 9\) for the nodes in turn.*3 nodes.*its own mask/,
      )
    },
  )

  it('score with the masks that a run exports as they do with the random ones', () => {
    const draft = { ...draftOf({}, { task: { kind: 'lorenz' }, network: { nodes: 2 } }), device: {} }
    const mask = [0, 1].flatMap((node) => drawMask(resolveStudy(draft), 0, node).map((row) => [...row]))
    expect(medians({ ...draft, input: { mask } })).toEqual(medians(draft))
  })

  it('have a linear baseline that sees every input, whichever node hears it', () => {
    const mask = [[1], [0], [0], [0], [1], [0], [0], [0], [1]]
    const draft = {
      ...draftOf({ response: 'V' }, { task: { kind: 'lorenz' }, baselines: ['linear'] }),
      network: { nodes: 3 },
    }
    const scores = medians({ ...draft, input: { mask, gain: 1 } })
    expect(scores['linear:nrmse:z']).toBeCloseTo(scores['nrmse:z'], 8)
  })

  it.each([
    [
      { a: [1, 2], b: [1, 2, 3] },
      {},
      /parameters.b: A list has one value for each node, and this has 3 for 2/,
    ],
    [{ a: [1, 2], b: 1 }, { network: { nodes: 1 } }, /set network.nodes to 2.*sweep the parameter/],
    [{ a: [], b: 1 }, {}, /parameters.a: .*a list with one for each node/],
    [
      { a: [1, 2, 3], b: 1 },
      { input: { mask: [[1], [2]], maskLength: 1 } },
      /2 rows.*one node after another: 3/,
    ],
  ])('are refused with %j and %j', (parameters, rest, message) =>
    expect(() => studyOf({ parameters, response: 'a * V + b' }, rest)).toThrow(message),
  )
})

describe('a reservoir of the literature has the median of an independent script, within 5%', () => {
  const narma = { task: { kind: 'narma10' }, split: { buffer: 200, train: 2000, test: 2000 } }
  // NARMA-10 itself diverges with seed 8.
  const SEEDS = [1, 2, 3, 4, 5, 6, 7, 9, 10]
  const fedBack = '(delay(x, 20.2) + V)'
  // The script draws a new series with each mask, as a new seed does here.
  it.each([
    [
      'a Mackey-Glass node',
      0.477,
      inTime(`0.55 * ${fedBack} / (1 + ${fedBack}) - x`),
      {
        ...narma,
        input: { gain: 0.1, maskLength: 100, maskValues: 'binary', stepDuration: 0.2 },
        readout: { ridge: 1e-12 },
      },
    ],
    [
      'a sine node',
      0.396,
      updating('sin(0.9 * delay(x, 51) + V)'),
      { ...narma, input: { gain: 0.5, maskLength: 50 }, readout: { ridge: 1e-9 } },
    ],
    [
      'ten memristors with unlike rests',
      0.198,
      {
        ...updating('x * exp(-rest / 10) + 0.005 * (1 - x) * sinh(3 * V)'),
        parameters: { rest: counting(0, 9).map((n) => 20 ** (n / 9)) },
      },
      {
        task: { kind: 'narma', order: 2 },
        split: { buffer: 50, train: 1000, test: 1000 },
        input: { gain: 2, offset: 0.8, mask: [[1]], maskLength: 1 },
        readout: { ridge: 1e-8 },
      },
    ],
  ])('%s', (_, reference, device, rest) => {
    const errors = SEEDS.map((seed) => medians(draftOf(device, { ...rest, seed }))['nrmse:y'])
    expect(Math.abs(median(errors) / reference - 1)).toBeLessThan(0.05)
  })
})

it('the loop with hysteresis is, at a width of 0, the loop with none', () => {
  const { draft } = presets.find(({ id }) => id === 'hysteresis-in-a-loop')
  const short = { ...draft, split: { buffer: 60, train: 500, test: 200 }, realisations: 1 }
  const plain = { kind: 'equations', ...updating('sin(V + 0.9 * delay(x, 51))') }
  const swept = runStudy(short)
  expect(swept.scores(0, 0)).toEqual(runStudy({ ...short, device: plain, sweep: [] }).scores(0, 0))
  expect(swept.scores(swept.points - 1, 0)).not.toEqual(swept.scores(0, 0))
})

it('the estimate of a run counts the substeps at each point', () => {
  const device = {
    state: { x: 0, u: 0 },
    parameters: { w: 1 },
    derivative: { x: 'u', u: 'w^2 * (V - x) - u' },
    response: 'x',
  }
  const study = studyOf(device, { sweep: [{ parameter: 'device.parameters.w', values: [10, 100] }] })
  const [slow, fast] = listRoughCosts(new ScoreTable(study), new SeriesCache())
  // Ten times as many swings take at least ten times as many substeps, and a few more for the error that they pile up.
  expect(fast.cost / slow.cost).toBeGreaterThan(7)
  expect(fast.cost / slow.cost).toBeLessThan(25)
})

it.each([
  ['bouc-wen', /Bouc–Wen model \(Wen, 1976\).*with respect to V of “z” was/, 'JMCEA3'],
  ['jiles-atherton', /\(Jiles and Atherton, 1986\).*Sandu et al., 1997/, 'ferromagnetic hysteresis'],
  [
    'threshold-memristor',
    /\(Yakopcic et al., 2011\).*time derivative of “x” was/,
    'A memristor device model',
  ],
  ['delay-node', /delayed feedback \(Appeltant et al., 2011\).*Prince, 1980\)\./, 'single dynamical node'],
])('the methods cite the source of %s, until its equations are edited', (id, sentence, reference) => {
  const { paragraphs, references } = methodsOf(studyOf(ready(id, id === 'delay-node' ? { T: 5 } : {})))
  expect(paragraphs[0]).toMatch(sentence)
  expect(references.join()).toContain(reference)
  expect(methodsOf(studyOf({ ...ready(id), response: 'V' })).paragraphs[0]).not.toMatch(/device followed/)
})
