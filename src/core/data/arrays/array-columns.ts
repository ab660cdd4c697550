// From an array of up to three dimensions to columns.
import { counting, productOf } from '../../base'
import type { RawColumn } from '../assemble'
import { unitOf } from '../sheets/units'
import { quoted } from '../wording'
import { columnOf } from './array-tables'
import type { FoundArray } from './tree'

/** An array, with the way in which its samples run. */
export interface Member extends FoundArray {
  /** From 0. */
  axis: number
  rows: number
  width: number
}

export function along(found: FoundArray, axis: number): Member {
  const { shape } = found.array
  return { ...found, axis, rows: shape[axis], width: productOf(shape) / shape[axis] }
}

export const isVector = ({ array }: FoundArray) => array.shape.length === 1
export const isDeep = ({ array }: FoundArray) => array.shape.length === 3

/** One for each place on the other axes, of which the last runs fastest. */
export function readColumns({ array, name, axis, rows, width }: Member, title: string): RawColumn[] {
  const { shape, details } = array
  const { isColumnMajor, unit, columnNames, columnUnits } = details
  const values = array.read()
  // A copy, since several tables may share a vector, and each has its gaps cleared in place.
  if (width === 1) return [columnOf(title, values.slice(), unitOf(name, unit))]
  const steps = shape.map((_, a) => productOf(isColumnMajor ? shape.slice(0, a) : shape.slice(a + 1)))
  const others = [...shape.keys()].filter((a) => a !== axis)
  const inner = shape[others[others.length - 1]]
  const labelOf = (labels: string[] | undefined, column: number) =>
    labels?.length === width ? labels[column] : undefined
  return counting(0, width - 1).map((column) => {
    const place = others.length > 1 ? [Math.floor(column / inner), column % inner] : [column]
    const start = place.reduce((at, index, o) => at + index * steps[others[o]], 0)
    const [samples, step] = [new Float64Array(rows), steps[axis]]
    for (let row = 0; row < rows; row++) samples[row] = values[start + row * step]
    const own = labelOf(columnNames, column)
    return columnOf(
      own ?? (title || others.length > 1 ? `${title}[${place.map((index) => index + 1).join()}]` : ''),
      samples,
      unitOf(own ?? name, labelOf(columnUnits, column) ?? unit),
    )
  })
}

export function describeAxes(members: Member[]): string[] {
  return members.flatMap((member) => {
    const { path, axis, array } = member
    if (isDeep(member))
      return `${path ? quoted(path) : 'The array'} has the shape (${array.shape.join(', ')}), and its ${['first', 'second', 'last'][axis]} axis is read as the samples. The import setting "transpose" chooses the last axis if true, and the first if false.`
    return axis > 0
      ? `${path ? quoted(path) : 'The matrix'} is transposed: each of its rows is read as a column.`
      : []
  })
}
