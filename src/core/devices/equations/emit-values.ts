// The variables of an emitted kernel, and the code that computes a graph's values in them.
import { call, type Code, get, integer, pair, set } from '../../base/kernels/binary-format'
import { type Graph, type Instruction, stages, type Value } from './graph'

/** The function's arguments, which are those of any device's kernel. The last three move on from chunk to chunk. */
export const [NUMBERS, MEMORY, VALUES, DURATIONS, COUNT] = [0, 1, 2, 3, 4]
/** Its whole numbers, in bytes: places in the chunk, the length of a lane's stretch, and how far a lane has gone. */
export const [AT, END, STRIP, STRIP_END, STRETCH, TAKEN] = [5, 6, 7, 8, 9, 10]
/** Its pairs: one for differences, and then the graph's values. */
export const [DIFFERENCES, FIRST_VALUE] = [11, 12]

/** Its imports: one that is told of a value out of bounds, one that applies a wide function, and the graph's calls. */
export const [FAIL, APPLY_WIDE, FIRST_CALL] = [0, 1, 2]
const MANTISSA_BITS = 52

/** The memory holds so many states, and then these two: the steps taken, and the step from which lanes may be used. */
export const countersAfter = (states: number) => ({ toSteps: 8 * states, toNextTry: 8 * (states + 1) })

export const increase = (local: number, by: number) => set(local, integer.add(get(local), integer.of(by)))

export const applyInstruction = (instruction: Instruction, given: Code[]): Code =>
  instruction === 'toExponent'
    ? pair.apply('shiftLeft', given, integer.of(MANTISSA_BITS))
    : pair.apply(instruction, given)

/** Each `copy` has variables of its own, apart from those of the settings. */
export function variablesOf({ values }: Graph, copy = 0) {
  const localOf = ({ id, stage }: Value) =>
    FIRST_VALUE + id + (stage === stages.settings ? 0 : copy * values.length)
  const read = (value: Value) => get(localOf(value))
  const write = (value: Value, code: Code) => set(localOf(value), code)

  function compute({ operation, operands, index }: Value): Code {
    const given = operands.map(read)
    const callAt = (lane: number) =>
      call(
        FIRST_CALL + index,
        given.map((operand) => pair.lane(operand, lane)),
      )
    if (operation === 'number') return pair.loadTwice(get(NUMBERS), 8 * index)
    if (operation === 'call') return pair.withLane(pair.apply('splat', callAt(0)), 1, callAt(1))
    return applyInstruction(operation as Instruction, given)
  }
  return { read, write, computeAll: (listed: Value[]) => listed.map((value) => write(value, compute(value))) }
}

/** Where a value is kept for the step at so many bytes into the chunk: an address, and an offset from it. */
export type Place = (value: Value, at: Code) => [address: Code, offset: number]
