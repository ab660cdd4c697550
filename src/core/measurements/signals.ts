// The columns of a table that could be a drive or a response, with all that their names, units and shapes say.
import { sum, width } from '../base'
import { isUnnamed } from '../data/assemble'
import { holdsNumbers } from '../data/column-kinds'
import { isSignalQuantity, type Quantity, quantityOf, wordsOf } from '../data/quantities'
import { isProbe } from '../data/sheets/units'
import { type DataTable, withCompanions } from '../data/table'
import { isNamedAsTime, isTimeColumn } from '../data/time-columns'
import { type ColumnShape, measureShape } from './column-shape'

/** What the words of a name can say of a column's part in the measurement. */
const ROLES = {
  drive:
    /\b(drive|input|stimulus|excitation|applied)\b|\b(v ?(pulse|write)|(pulse|write) (v|volt\w*|amplitude|height))\b|^(v|u) ?in\b/,
  response: /\b(response|output|signal)\b|^(v|u) ?out\b/,
  /** What the instrument was told to do. A measured twin is nearer to what the device felt. */
  setting:
    /\b(set|setpoint|control|programmed|prog|target|command(ed)?|cmd|nominal|source|src|sweep|vset|iset)\b/,
  /** Worked out from another column. */
  derived:
    /\b(adjusted|corrected|normali[sz]ed|norm|smoothed|abs|absolute|log|ln|fit(ted)?|deriv\w*|iabs|q qo)\b/,
  /** About a reading, and not the reading. */
  remark:
    /\b(err(or)?|std(ev)?|sd|dev(iation)?|sigma|unc(ert\w*)?|range|status|compliance|limit|gain|flag|quad(rature)?|count|number|nplc)\b/,
  electrode: /\b(potential|ewe)\b/,
  leakage: /\b(leak\w*|i ?gs?|gate (current|i)|i ?sub)\b/,
}

export interface Signal {
  index: number
  name: string
  /** The letters of the name, which the same column of another sweep shares. The nodes of a circuit are no repeats. */
  stem?: string
  quantity?: Quantity
  is(role: keyof typeof ROLES): boolean
  /** Some rows of the table, and of those that continue it. They are the same rows for every column. */
  sample(): Float64Array
  shape(): ColumnShape
}

/** Enough for a few sweeps of a slow measurement. */
const ROWS_SAMPLED = 20_000

function once<T>(compute: () => T): () => T {
  let value: T | undefined
  return () => (value ??= compute())
}

function describeColumn(parts: DataTable[], index: number, isSpread: boolean): Signal {
  const [table] = parts
  const name = table.columns[index]
  // A SPICE probe has its node's name in brackets.
  const words = wordsOf(name.replace(/^([vi])\((.*)\)$/i, '$1 $2').replace(/±|\+\/-/, ' error '))
  const sample = once(() => {
    const rows = sum(parts.map((part) => part.rows))
    const stride = isSpread ? Math.ceil(rows / ROWS_SAMPLED) : 1
    const values: number[] = []
    for (const part of parts)
      for (let row = 0; row < part.rows && values.length < ROWS_SAMPLED; row += stride)
        values.push(part.values[index][row])
    return Float64Array.from(values)
  })
  return {
    index,
    name,
    stem: isUnnamed(name) || isProbe(name) ? undefined : name.replace(/\P{L}+/gu, '').toLowerCase(),
    quantity: quantityOf(name, table.details[index].unit),
    is: (role) => ROLES[role].test(words),
    sample,
    shape: once(() => measureShape(sample())),
  }
}

/** A ramp is taken for a clock or a count, unless it turns round in a later table, or has a signal's name. */
function isSignal(table: DataTable, { index, name, quantity, sample, shape }: Signal): boolean {
  if (!holdsNumbers(table.details[index]) || !(width(table.details[index].extent) > 0) || quantity === 'time')
    return false
  if (isNamedAsTime(name) && !isSignalQuantity(quantity)) return false
  if (!isTimeColumn(table, index)) return true
  return shape().directions === 2 || (isSignalQuantity(quantity) && !sample().every(Number.isInteger))
}

export interface Signals {
  /** For every column of the table. */
  columns: Signal[]
  isUsable(column: Signal): boolean
}

function describeColumns(table: DataTable, isSpread: boolean): Signals {
  // The way up and the way down may be separate tables.
  const parts = withCompanions(table).filter(({ columns }) => columns.join() === table.columns.join())
  const columns = table.columns.map((_, index) => describeColumn(parts, index, isSpread))
  const verdicts = columns.map((column) => once(() => isSignal(table, column)))
  return { columns, isUsable: ({ index }) => verdicts[index]() }
}

const described = new WeakMap<DataTable, Signals>()
/** A drive is looked for among so many columns, and has this regularity. */
const CLEAR_DRIVE = { columns: 12, regularity: 0.5 }

/** A long table is judged by its first rows, or, if nothing turns round in those, by rows from all over it. */
export function describeSignals(table: DataTable): Signals {
  const known = described.get(table)
  if (known) return known
  const opening = describeColumns(table, false)
  const turnsRound = (column: Signal) =>
    opening.isUsable(column) &&
    column.shape().directions === 2 &&
    column.shape().regularity > CLEAR_DRIVE.regularity
  const isEnough =
    table.rows <= ROWS_SAMPLED || opening.columns.slice(0, CLEAR_DRIVE.columns).some(turnsRound)
  const signals = isEnough ? opening : describeColumns(table, true)
  described.set(table, signals)
  return signals
}

export const haveOneStem = (one: Signal, other: Signal) => one.stem === other.stem && other.stem !== undefined
