// Every operator and function that an expression may use, in elementary operations.
import { atan, cos, log, power, type Range, ROUNDER, sin } from '../../base'
import { arithmeticOf, type Graph, type Instruction, type ScalarFunction, stages, type Value } from './graph'

type Build = (graph: Graph, ...operands: Value[]) => Value

const EXPONENT_BIAS = 1023

/** The Padé approximant of 2ʳ of order 5, from the power 0 up, scaled so that its last term is 1. */
export const PADE = [30240, 15120, 3360, 420, 30, 1].map((term, n) => term / power(Math.LN2, 5 - n))

/**
 * eˣ = scale·(even + odd) / (even − odd), with a power of two as the scale, to 1e-15·(1 + |x|).
 * That is a digit less than base/elementary.ts gives, for a quarter less work. The range is that of log₂ eˣ.
 */
function splitExponential(graph: Graph, x: Value, [least, most]: Range) {
  const { add, sub, mul } = arithmeticOf(graph)
  // In this order NaN stays NaN.
  const bounded = graph.apply('pmin', graph.apply('pmax', mul(x, Math.LOG2E), least), most)
  // Its last bits are the scale's exponent.
  const rounded = add(bounded, ROUNDER + EXPONENT_BIAS)
  const r = sub(bounded, sub(rounded, ROUNDER + EXPONENT_BIAS))
  const square = mul(r, r)
  return {
    even: add(PADE[0], mul(square, add(PADE[2], mul(square, PADE[4])))),
    odd: mul(r, add(PADE[1], mul(square, add(PADE[3], square)))),
    scale: graph.apply('toExponent', rounded),
  }
}

/** At these ends the scale is 0, and infinite. */
const EXP_RANGE: Range = [-1023, 1024]

/** Within an update each step waits for the last, so there is no chunk to give to the accelerator. */
const isWide = (graph: Graph, { stage }: Value) =>
  graph.hasWideFunctions && (stage === stages.drive || stage === stages.newState)

const exp: Build = (graph, x) => {
  if (isWide(graph, x)) return graph.apply('exp', x)
  const { add, sub, mul, div } = arithmeticOf(graph)
  const { even, odd, scale } = splitExponential(graph, x, EXP_RANGE)
  return mul(scale, div(add(even, odd), sub(even, odd)))
}

const FINITE_RANGE: Range = [-1000, 1000]

/** eˣ − 1 and eˣ + 1 over a common denominator, which keeps their digits near 0. */
function exponentialFractions(graph: Graph, x: Value) {
  const { add, sub, mul } = arithmeticOf(graph)
  const { even, odd, scale } = splitExponential(graph, x, FINITE_RANGE)
  const [less, more] = [sub(scale, 1), add(scale, 1)]
  return {
    minusOne: add(mul(less, even), mul(more, odd)),
    plusOne: add(mul(more, even), mul(less, odd)),
    denominator: sub(even, odd),
  }
}

const tanh: Build = (graph, x) => {
  if (isWide(graph, x)) return graph.apply('tanh', x)
  const { minusOne, plusOne } = exponentialFractions(graph, graph.apply('add', x, x))
  return graph.apply('div', minusOne, plusOne)
}

const sinh: Build = (graph, x) => {
  const { add, mul, div } = arithmeticOf(graph)
  const { minusOne, denominator } = exponentialFractions(graph, graph.apply('abs', x))
  const grown = div(minusOne, denominator)
  const half = graph.apply('bitselect', -0.5, 0.5, graph.apply('lt', x, 0))
  return mul(half, add(grown, div(grown, add(grown, 1))))
}

const cosh: Build = (graph, x) => {
  const { add, mul, div } = arithmeticOf(graph)
  return mul(0.5, add(exp(graph, x), div(1, exp(graph, x))))
}

/** Nearer to 0 the differences below would lose more digits than their series leave out. */
const LANGEVIN_SERIES_REACH = 0.03

/** `series` has the coefficients of 1, x² and x⁴. */
function withSeriesNearZero(
  graph: Graph,
  x: Value,
  far: Value,
  [first, second, third]: number[],
  factor: Value,
) {
  const { add, mul, abs } = arithmeticOf(graph)
  const near = mul(factor, add(first, mul(mul(x, x), add(second, mul(mul(x, x), third)))))
  return graph.apply('bitselect', near, far, graph.apply('lt', abs(x), LANGEVIN_SERIES_REACH))
}

function coth(graph: Graph, x: Value): Value {
  const { minusOne, plusOne } = exponentialFractions(graph, graph.apply('add', x, x))
  return graph.apply('div', plusOne, minusOne)
}

/** coth x − 1/x. */
const langevin: Build = (graph, x) => {
  const { sub, div } = arithmeticOf(graph)
  return withSeriesNearZero(graph, x, sub(coth(graph, x), div(1, x)), [1 / 3, -1 / 45, 2 / 945], x)
}

/** Its derivative, 1 − coth² x + 1/x². */
const dlangevin: Build = (graph, x) => {
  const { add, sub, mul, div } = arithmeticOf(graph)
  const far = add(sub(1, mul(coth(graph, x), coth(graph, x))), mul(div(1, x), div(1, x)))
  return withSeriesNearZero(graph, x, far, [1 / 3, -1 / 15, 2 / 189], graph.toValue(1))
}

/** A comparison gives all bits or none. In an expression that is 1 or 0, and any number but 0 counts as true. */
const toNumber = (graph: Graph, bits: Value) => graph.apply('and', bits, 1)
const toBits = (graph: Graph, number: Value) =>
  number.operation === 'and' ? number.operands[0] : graph.apply('ne', number, 0)

const plain =
  (instruction: Instruction): Build =>
  (graph, ...operands) =>
    graph.apply(instruction, ...operands)
const comparing =
  (instruction: Instruction): Build =>
  (graph, a, b) =>
    toNumber(graph, graph.apply(instruction, a, b))
const joining =
  (instruction: Instruction): Build =>
  (graph, a, b) =>
    toNumber(graph, graph.apply(instruction, toBits(graph, a), toBits(graph, b)))
const folding =
  (instruction: Instruction): Build =>
  (graph, ...operands) =>
    operands.reduce((a, b) => graph.apply(instruction, a, b))
/** Several times slower than the functions above. */
const calling =
  (compute: ScalarFunction): Build =>
  (graph, a, b) =>
    graph.call(compute, a, b)

/** By their signs. Those with one operand are followed by an x. */
export const operators: Record<string, Build> = {
  '+': plain('add'),
  '-': plain('sub'),
  '*': plain('mul'),
  '/': plain('div'),
  '^': calling(power),
  '+x': (_, x) => x,
  '-x': plain('neg'),
  '!x': (graph, x) => toNumber(graph, graph.apply('not', toBits(graph, x))),
  '==': comparing('eq'),
  '!=': comparing('ne'),
  '<': comparing('lt'),
  '>': comparing('gt'),
  '<=': comparing('le'),
  '>=': comparing('ge'),
  '&&': joining('and'),
  '||': joining('or'),
  '?:': (graph, test, yes, no) => graph.apply('bitselect', yes, no, toBits(graph, test)),
}

const otherSide = (x: number) => Math.sqrt((1 - x) * (1 + x))

const ofOne: Record<string, Build> = {
  abs: plain('abs'),
  sign: (graph, x) =>
    graph.apply('sub', ...['>', '<'].map((sign) => operators[sign](graph, x, graph.toValue(0)))),
  floor: plain('floor'),
  ceil: plain('ceil'),
  round: (graph, x) => graph.apply('floor', graph.apply('add', x, 0.5)),
  sqrt: plain('sqrt'),
  exp,
  log: calling(log),
  ln: calling(log),
  log10: calling((x) => log(x) / Math.LN10),
  sinh,
  cosh,
  tanh,
  langevin,
  dlangevin,
  sin: calling(sin),
  cos: calling(cos),
  tan: calling((x) => sin(x) / cos(x)),
  asin: calling((x) => atan(x / otherSide(x))),
  acos: calling((x) => 2 * atan(Math.sqrt((1 - x) / (1 + x)))),
  atan: calling(atan),
}

/** `takes` is the least and the most arguments. */
export const functions = new Map<string, { takes: [number, number]; build: Build }>([
  ...Object.entries(ofOne).map(([name, build]) => [name, { takes: [1, 1] as [1, 1], build }] as const),
  ['pow', { takes: [2, 2], build: operators['^'] }],
  ['min', { takes: [2, Infinity], build: folding('min') }],
  ['max', { takes: [2, Infinity], build: folding('max') }],
  [
    'clamp',
    { takes: [3, 3], build: (graph, x, low, high) => graph.apply('min', graph.apply('max', x, low), high) },
  ],
])
