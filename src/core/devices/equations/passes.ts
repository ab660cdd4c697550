// How a graph is cut into loops over a chunk of steps. In one long loop each operation would wait for the one before,
// while the turns of a short loop overlap.
import { type Graph, stages, type Value } from './graph'

export const CHUNK_STEPS = 128
const OPERATIONS_PER_PASS = 12

const isComputed = ({ operands }: Value) => operands.length > 0

const listComputed = ({ values }: Graph, stage: number) =>
  values.filter((value) => value.stage === stage && isComputed(value))

function cutIntoPasses(graph: Graph, stage: number): Value[][] {
  const values = listComputed(graph, stage)
  return Array.from({ length: Math.ceil(values.length / OPERATIONS_PER_PASS) }, (_, pass) =>
    values.slice(pass * OPERATIONS_PER_PASS, (pass + 1) * OPERATIONS_PER_PASS),
  )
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
    before: cutIntoPasses(graph, stages.drive),
    updating: listComputed(graph, stages.oldState),
    after: cutIntoPasses(graph, stages.newState),
  }
}
