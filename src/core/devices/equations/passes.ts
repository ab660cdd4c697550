// How a graph is cut into loops over many steps. In one long loop each operation would wait for the one before,
// while the turns of a short loop overlap.
import { extentOf } from '../../base'
import { type Graph, stages, type Value, WIDE_FUNCTIONS } from './graph'

/** The updates take a chunk at a time. The other passes take it in strips, which stay in the fastest cache. */
export const [CHUNK_STEPS, STRIP_STEPS] = [4800, 128]
const OPERATIONS_PER_PASS = 12

const isComputed = ({ operands }: Value) => operands.length > 0

const listComputed = ({ values }: Graph, stage: number) =>
  values.filter((value) => value.stage === stage && isComputed(value))

/** What goes through a whole chunk before the next begins: some wide functions, and then passes, strip by strip. */
export interface Sweep {
  wide: Value[]
  passes: Value[][]
}

const isWide = ({ operation }: Value) => (WIDE_FUNCTIONS as readonly string[]).includes(operation)

/** A value is in the first sweep that has all its operands. There is always one. */
function cutIntoSweeps(graph: Graph, stage: number): Sweep[] {
  const sweeps: Sweep[] = [{ wide: [], passes: [] }]
  const sweepOf = new Map<Value, number>()
  for (const value of listComputed(graph, stage)) {
    const at = Math.max(...value.operands.map((operand) => sweepOf.get(operand) ?? 0)) + Number(isWide(value))
    sweepOf.set(value, at)
    const { wide, passes } = (sweeps[at] ??= { wide: [], passes: [] })
    if (isWide(value)) wide.push(value)
    else if ((passes.at(-1)?.length ?? Infinity) < OPERATIONS_PER_PASS) passes.at(-1)!.push(value)
    else passes.push([value])
  }
  return sweeps
}

/** What a pass reads and does not compute itself, apart from the settings. */
export function listInputs(pass: Value[], results: Value[] = []): Value[] {
  const read = new Set([...pass.flatMap(({ operands }) => operands), ...results])
  pass.forEach((value) => read.delete(value))
  return [...read].filter(({ stage }) => stage !== stages.settings)
}

/** Only the updates must go one step after the other. What comes before and after them takes two steps at a time. */
export function planPasses(graph: Graph) {
  return {
    before: cutIntoSweeps(graph, stages.drive),
    updating: listComputed(graph, stages.oldState),
    after: cutIntoSweeps(graph, stages.newState),
  }
}

/** In cycles of a processor: until a result is there, and for which the unit that computes it is busy. */
const CYCLES = { usual: [3, 0.4], div: [13, 5], sqrt: [18, 8], call: [60, 60] }
const MOST_PAIRS = 4

/** How many pairs of updates a processor can compute in the time that it must wait for one. */
export function countPairs(updating: Value[], loadsAndStores: number): number {
  const ready = new Map<Value, number>()
  let [dividing, others] = [0, loadsAndStores / 2]
  for (const value of updating) {
    const [delay, busy] = (CYCLES as Partial<Record<string, number[]>>)[value.operation] ?? CYCLES.usual
    ready.set(value, delay + Math.max(...value.operands.map((operand) => ready.get(operand) ?? 0)))
    if (busy > 1) dividing += busy
    else others += busy
  }
  const waited = extentOf([0, ...ready.values()])[1]
  return Math.max(1, Math.min(MOST_PAIRS, Math.round(waited / Math.max(1, dividing, others))))
}
