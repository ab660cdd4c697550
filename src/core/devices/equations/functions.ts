// Every operator and function that an expression may use, in elementary operations.
import { atan, cos, EXP_REACH, LN2_HEAD, LN2_TAIL, log, power, ROUNDER, sin } from '../../base'
import type { Graph, Instruction, Operand, ScalarFunction, Value } from './graph'

type Build = (graph: Graph, ...operands: Value[]) => Value

function arithmeticOf(graph: Graph) {
  const of = (instruction: Instruction) => (a: Operand, b: Operand) => graph.apply(instruction, a, b)
  return { add: of('add'), sub: of('sub'), mul: of('mul'), div: of('div') }
}

/** As `exp` of base/elementary.ts has it: eˣ = 2ᵏ·(even + odd) / (even − odd). */
function splitExponential(graph: Graph, x: Value, reach: number) {
  const { add, sub, mul } = arithmeticOf(graph)
  // In this order NaN stays NaN.
  const bounded = graph.apply('pmin', graph.apply('pmax', x, -reach), reach)
  const k = sub(add(mul(bounded, Math.LOG2E), ROUNDER), ROUNDER)
  const r = sub(sub(bounded, mul(k, LN2_HEAD)), mul(k, LN2_TAIL))
  const square = mul(r, r)
  const series = (terms: Operand[]) => terms.reduceRight((rest, term) => add(term, mul(square, rest)))
  return {
    k,
    even: series([1, 5 / 44, 1 / 792, 1 / 665280]),
    odd: mul(r, series([1 / 2, 1 / 66, 1 / 15840])),
  }
}

const EXPONENT_BIAS = 1023
const twoTo = (graph: Graph, k: Value) =>
  graph.apply('toExponent', graph.apply('add', k, ROUNDER + EXPONENT_BIAS))

const exp: Build = (graph, x) => {
  const { add, sub, mul, div } = arithmeticOf(graph)
  const { k, even, odd } = splitExponential(graph, x, EXP_REACH)
  const half = graph.apply('floor', mul(k, 0.5))
  return mul(mul(add(1, div(add(odd, odd), sub(even, odd))), twoTo(graph, half)), twoTo(graph, sub(k, half)))
}

/** Beyond it 2ᵏ would overflow. */
const FRACTION_REACH = 708

/** eˣ − 1 and eˣ + 1 over a common denominator, which keeps their digits near 0. */
function exponentialFractions(graph: Graph, x: Value) {
  const { add, sub, mul } = arithmeticOf(graph)
  const { k, even, odd } = splitExponential(graph, x, FRACTION_REACH)
  const [less, more] = [sub(twoTo(graph, k), 1), add(twoTo(graph, k), 1)]
  return {
    minusOne: add(mul(less, even), mul(more, odd)),
    plusOne: add(mul(more, even), mul(less, odd)),
    denominator: sub(even, odd),
  }
}

const tanh: Build = (graph, x) => {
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
