// Values of a graph → a WebAssembly function that computes them from slots in kernel memory, and stores them in others.
import { power } from '../../../base'
import {
  call,
  type Code,
  encodeModule,
  get,
  pair,
  scalar,
  set,
  types,
} from '../../../base/kernels/binary-format'
import { type Address, loadFunction } from '../../../base/kernels/runtime'
import { applyInstruction } from '../emit-values'
import type { Graph, Instruction, Value } from '../graph'

/** The graph's settings are the first slots. */
export type Routine = (slots: Address) => void
export type Output = [slot: number, value: Value]

const [SLOTS, FIRST_VALUE] = [0, 1]

const read = ({ id }: Value) => get(FIRST_VALUE + id)

/** Both lanes of a pair hold the same value, so the graph's functions give the bits that they give in an update. */
function compute({ settingCount, literals, calls }: Graph, { operation, operands, index }: Value): Code {
  if (operation === 'number' && index >= settingCount)
    return pair.apply('splat', scalar.of(literals[index - settingCount]))
  if (operation === 'number' || operation === 'slot') return pair.loadTwice(get(SLOTS), 8 * index)
  if (operation !== 'call') return applyInstruction(operation as Instruction, operands.map(read))
  const [a, b] = operands.map((operand) => pair.lane(read(operand), 0))
  const called = call(index, a, b)
  // The literature's models have exponents that are usually 1, and a call takes longer than all the rest of a stage.
  return pair.apply(
    'splat',
    calls[index] === power ? scalar.choose(scalar.isEqual(b, scalar.of(1)), a, called) : called,
  )
}

/** Nothing is stored until all is computed, so an output may replace an input. */
export function compileRoutine(graph: Graph, outputs: Output[]): Routine {
  const { i32, f64, v128 } = types
  const binary = encodeModule(
    graph.calls.map(() => ({ takes: [f64, f64], gives: [f64] })),
    { takes: [i32], gives: [] },
    [[graph.values.length, v128]],
    [
      graph.values.map((value) => set(FIRST_VALUE + value.id, compute(graph, value))),
      outputs.map(([slot, value]) => scalar.store(get(SLOTS), pair.lane(read(value), 0), 8 * slot)),
    ],
  )
  return loadFunction<Routine>(binary, graph.calls)
}
