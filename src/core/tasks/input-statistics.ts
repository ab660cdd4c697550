// How far an input of the user's own is from the independent, uniform one on which capacities are defined.
import { centred, counting, formatNumber } from '../base'

/** An input may depart from the ideal by so many standard deviations of chance, or by these amounts if that is more. */
const CHANCE = { deviations: 4, correlation: 0.05, distance: 0.03 }

/** With an input that remembers its own past, even a device with no memory scores. Gives the start of a message. */
export function describeCorrelation(u: Float64Array, maxDelay: number): string | undefined {
  const own = centred(u)
  const product = (delay: number) =>
    own.reduce((sum, value, k) => (k < delay ? sum : sum + value * own[k - delay]), 0)
  const allowed = Math.max(CHANCE.correlation, CHANCE.deviations / Math.sqrt(u.length))
  const squares = product(0)
  const delay = counting(1, Math.max(1, maxDelay)).find((d) => Math.abs(product(d) / squares) > allowed)
  if (delay === undefined) return undefined
  return `This input is correlated with its own past (${formatNumber(product(delay) / squares, 2)} at delay ${delay})`
}

/** Legendre polynomials are orthogonal only for a uniform input. Otherwise capacities are counted twice. */
export function describeUnevenness(u: Float64Array): string | undefined {
  const distance = u
    .slice()
    .sort()
    .reduce((most, value, i) => Math.max(most, Math.abs((value + 1) / 2 - (i + 0.5) / u.length)), 0)
  if (distance <= Math.max(CHANCE.distance, CHANCE.deviations / 2 / Math.sqrt(u.length))) return undefined
  return `This input is not uniformly distributed (its distribution is off by ${formatNumber(distance, 2)})`
}
