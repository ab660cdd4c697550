// Whether a file holds a loop or a series, before anything is fitted to it.
import { isSignalQuantity } from '../data/quantities'
import type { DataTable } from '../data/table'
import { measureDependence, withoutGaps } from './column-shape'
import { type ColumnPair, findReadings, rankPairs } from './columns'
import { describeSignals } from './signals'
import { markSteps } from './steps'

export interface LoopReading extends ColumnPair {
  /** A few hundred readings in order, as [drive, response]. */
  outline: [number, number][]
}

export interface Meaning {
  use: 'loop' | 'series'
  /** For a loop: the likeliest drive and response, then another pair if one is nearly as likely. */
  readings: LoopReading[]
}

/** Seasons and chaos go up and down too, but not as regularly as this, unless the names speak for a loop as well. */
const REGULAR = { unnamed: 0.55, named: 0.15 }
/** The least share of a response's variance that its drive explains. */
const DEPENDENT = 0.3
const OUTLINE_POINTS = 600

function isLoop(table: DataTable): boolean {
  const [best] = rankPairs({}, table)
  if (!best) return false
  const { drive, response } = best
  const { directions, regularity, isRising } = drive.shape()
  const isStepped = () => markSteps({ drive: drive.sample() }).includes(1)
  if (drive.is('drive') && response.is('response')) return directions > 0 || isStepped()
  // A single sweep is opened as a loop too, to be told that its way back is missing.
  const isNamed =
    [drive, response].every(({ quantity }) => isSignalQuantity(quantity)) &&
    drive.quantity !== response.quantity
  if (isNamed && drive.quantity !== 'temperature')
    return (directions > 0 && regularity > REGULAR.named) || isStepped()
  const isDated = table.columns.some((name) => /^\W*(year|yr|month|doy|date|datum)\b/i.test(name))
  return (
    !isDated &&
    directions === 2 &&
    regularity > REGULAR.unnamed &&
    measureDependence(drive.sample(), isRising, response.sample()) > DEPENDENT
  )
}

function withOutline(table: DataTable, pair: ColumnPair): LoopReading {
  const sampleOf = (name: string) => describeSignals(table).columns[table.columns.indexOf(name)].sample()
  const [x, y] = withoutGaps(sampleOf(pair.drive), sampleOf(pair.response))
  const stride = Math.ceil(x.length / OUTLINE_POINTS)
  return {
    ...pair,
    outline: [...x.keys()].filter((row) => row % stride === 0).map((row) => [x[row], y[row]]),
  }
}

export function interpretTable(table: DataTable): Meaning {
  return {
    use: isLoop(table) ? 'loop' : 'series',
    readings: findReadings({}, table).map((pair) => withOutline(table, pair)),
  }
}
