import { correlation, formatFixed, refuse, regressionLine, sin } from '../base'

/** A rise counts once the input has been this low, so that noise about zero does not. */
const ARMED = -0.3
/** A triangle correlates with its sine by 0.993, and a square by 0.9. */
const LEAST_LIKENESS = 0.98

/** The period of a sine on [−1, 1], and its phase at each sample, in turns from 0 to 1. Refuses any other input. */
export function findPhases(u: Float64Array): { period: number; turns: Float64Array } {
  const rises: number[] = []
  for (let k = 1, isArmed = false; k < u.length; k++) {
    isArmed ||= u[k - 1] < ARMED
    if (!isArmed || u[k] < 0) continue
    rises.push(k - u[k] / (u[k] - u[k - 1]))
    isArmed = false
  }
  const { slope, offset } = regressionLine([...rises.keys()], rises)
  // Rounded, so that a sample on a zero crossing falls on the same side of the square in every period.
  const [period, start] = [+slope.toPrecision(7), +offset.toFixed(3)]
  const turns = u.map((_, k) => ((((k - start) % period) + period) % period) / period)
  const likeness = correlation(
    u,
    turns.map((turn) => sin(2 * Math.PI * (turn || 0))),
  )
  if (likeness < LEAST_LIKENESS)
    refuse(
      'task.input',
      `This input is no sine of a steady period: the nearest correlates with it by only ${formatFixed(likeness, 2)}. For other waves, put the target in a column, and use the task "series" with a horizon of 0.`,
    )
  return { period, turns }
}
