// Whether a file holds a reservoir's responses to an input of the user's own.
import { correlation } from '../base'
import { isNamedAsInput } from '../data/quantities'
import type { DataTable } from '../data/table'
import { signalColumns } from '../data/time-columns'

/** A loop with a random drive has fewer signals than this. */
const MANY_SIGNALS = 4
const COLUMNS_TRIED = 40
const ROWS_SAMPLED = 2000
/** A random input correlates with its own last value by less than the first, and a response with it by more than the second. */
const LAGGED = { input: 0.1, response: 0.3 }

/** Nothing if it does not seem to. `input` is the likeliest column for that, if one stands out. */
export function findLikelyRecording(table: DataTable, isLoop: boolean): { input?: string } | undefined {
  const signals = signalColumns(table)
  const named = signals.find(isNamedAsInput)
  if (table.files) return { input: named }
  if (named !== undefined && signals.length >= (isLoop ? MANY_SIGNALS : 2)) return { input: named }
  if (signals.length < MANY_SIGNALS) return undefined
  const tried = signals
    .slice(0, COLUMNS_TRIED)
    .map((name) => ({ name, values: table.values[table.columns.indexOf(name)].subarray(0, ROWS_SAMPLED) }))
  const follows = (later: Float64Array, earlier: Float64Array) =>
    Math.abs(correlation(later.subarray(1), earlier))
  const input = tried.find(
    ({ values }) =>
      follows(values, values) < LAGGED.input &&
      tried.some((other) => follows(other.values, values) > LAGGED.response),
  )
  return input && { input: input.name }
}
