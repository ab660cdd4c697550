// What one column is to another, where it is no response to it: a copy, an uncertainty or a rate.
import { correlation, differences, median, residualsOf, squaredDeviations, squaredDistance } from '../base'
import { isUnnamed } from '../data/assemble'
import { wordsOf } from '../data/quantities'
import { measureDependence, withoutGaps } from './column-shape'
import type { Signal } from './signals'

export const correlate = (one: Signal, other: Signal) =>
  correlation(...withoutGaps(one.sample(), other.sample()))

/** Columns that correlate so well lie on a straight line. */
const STRAIGHT = 0.9995
/** Two reads of one signal differ by less than this share of its spread. */
const SAME_VALUES = 0.25
/** From one row to the next, a sweep correlates more than the first, and noise less than the second. */
const PERSISTENCE = { sweep: 0.8, noise: 0.5 }

const persistenceOf = (values: Float64Array) => correlation(values.subarray(1), values)

/**
 * Two columns are a `copy` of each other if two of these hold: they lie on a straight line, they have the same values,
 * and only noise lies between them. A narrow loop is merely `straight`. An ohmic current is neither to its voltage.
 */
export function compareSignals(one: Signal, other: Signal): 'copy' | 'straight' | undefined {
  if (one.quantity && other.quantity && one.quantity !== other.quantity) return undefined
  const [x, y] = withoutGaps(one.sample(), other.sample())
  const isStraight = Math.abs(correlation(x, y)) > STRAIGHT
  const areSame = squaredDistance(x, y) < SAME_VALUES ** 2 * squaredDeviations(x)
  if (isStraight === areSame) return areSame ? 'copy' : undefined
  // Under random steps any response is as rough as noise, so there a straight line has to decide.
  const isNoise =
    persistenceOf(residualsOf(x, y)) < PERSISTENCE.noise &&
    (isStraight || persistenceOf(x) > PERSISTENCE.sweep)
  return isNoise ? 'copy' : isStraight ? 'straight' : undefined
}

/** An uncertainty is usually under this share of the largest reading. */
const UNCERTAINTY = 0.02
/** What is put before or after a name to make that of its uncertainty. */
const UNCERTAINTY_MARKS = 'd delta δ e err u s sig sigma σ sd se sem std rms var noise'.split(' ')
/** A drive and its response correlate by more. */
const RELATED = 0.3
/** An uncertainty stands within so many columns of its readings. */
const NEARBY = 8

const lettersOf = ({ name }: Signal) => wordsOf(name).replaceAll(' ', '')

function isSmallBeside(column: Signal, owner?: Signal): boolean {
  const [own] = withoutGaps(column.sample())
  if (!owner || own.some((value) => value < 0)) return false
  const usual = median(own)
  return owner.sample().some((reading) => usual < UNCERTAINTY * Math.abs(reading))
}

/**
 * Never negative, and small beside the column that it belongs to. That is the one whose name it has with a mark, as "sigGL" or
 * "dM" do, or in a table with no names the one before it, if the same goes for the next pair of columns.
 */
export function isUncertainty(column: Signal, columns: Signal[]): boolean {
  const { index } = column
  const followsItsOwner = (at: number) => at in columns && isSmallBeside(columns[at], columns[at - 1])
  // Not another sweep of a drive and the size of its current, and not two values that were held.
  const isOtherReading = (at: number) =>
    followsItsOwner(at) &&
    Math.abs(correlate(columns[at - 1], columns[index - 1])) > RELATED &&
    compareSignals(columns[at - 1], columns[index - 1]) !== 'copy'
  if (isUnnamed(column.name)) return followsItsOwner(index) && [index - 2, index + 2].some(isOtherReading)
  const own = lettersOf(column)
  const isOwner = (letters: string) =>
    UNCERTAINTY_MARKS.some((mark) => [mark + letters, letters + mark].includes(own))
  return isSmallBeside(
    column,
    columns.slice(Math.max(0, index - NEARBY), index + NEARBY).find((other) => isOwner(lettersOf(other))),
  )
}

/** A rate correlates so well with the changes of its sum, and a sum that closes its loop depends so much on the drive. */
const RATE = { correlation: 0.9, dependence: 0.95 }

/**
 * Whether a current is the rate of a charge that is the better response: one that keeps in step with the drive and
 * closes its loop, as a ferroelectric's does. The charge that has passed a memristor does not, and electrochemists plot the current.
 */
export function isRateOfCharge(drive: Signal, current: Signal, columns: Signal[]): boolean {
  if (current.quantity !== 'current' || drive.is('electrode')) return false
  return columns.some((charge) => {
    if (charge.quantity !== 'charge' || charge.is('derived')) return false
    const [sums, rates] = withoutGaps(charge.sample(), current.sample())
    const changes = differences(sums)
    return (
      [rates, rates.subarray(1)].some((own) => Math.abs(correlation(changes, own)) > RATE.correlation) &&
      Math.abs(correlate(drive, charge)) > Math.abs(correlate(drive, current)) &&
      measureDependence(drive.sample(), drive.shape().isRising, charge.sample()) > RATE.dependence
    )
  })
}
