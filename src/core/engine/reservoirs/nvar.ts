import { counting } from '../../base'
import { type Reservoir, stepped } from './reservoir'

const quadraticCount = (variables: number) => (variables * (variables + 3)) / 2

/** Monomials by rising degree. Each after the variables themselves is an earlier one times a variable. */
function monomials(variables: number, count: number): { parent: number; variable: number }[] {
  const terms = Array.from({ length: variables }, (_, variable) => ({ parent: -1, variable }))
  for (let parent = 0; terms.length < count; parent++)
    for (let variable = terms[parent].variable; variable < variables; variable++)
      terms.push({ parent, variable })
  return terms.slice(0, count)
}

/**
 * Where each variable lies in a window of the last `taps` rows of inputs, the latest variable first. A row also has
 * delayed copies of the inputs, so an input of one age may be there several times, and only its first place counts.
 */
function placesInWindow(inputCount: number, delays: number[], taps: number): number[] {
  const own = inputCount / (1 + delays.length)
  const byAge = new Map<number, number>()
  for (let tap = 0; tap < taps; tap++)
    [0, ...delays].forEach((delay, copy) => {
      if (!byAge.has(tap + delay)) byAge.set(tap + delay, tap * inputCount + copy * own)
    })
  return [...byAge].sort(([a], [b]) => a - b).flatMap(([, first]) => counting(first, first + own - 1))
}

/**
 * A nonlinear vector autoregression (Gauthier et al., 2021) with `width` features: the latest inputs and all their
 * products in pairs, for as many samples back as fit. Cubic terms fill what room is left.
 */
export function nvarReservoir(inputs: Float64Array[], delays: number[], width: number): Reservoir {
  let taps = 1
  while (quadraticCount(placesInWindow(inputs.length, delays, taps + 1).length) <= width) taps++
  const places = placesInWindow(inputs.length, delays, taps)
  const terms = monomials(places.length, width)
  return stepped(width, inputs, () => {
    const window = new Float64Array(taps * inputs.length)
    return (u, _, out) => {
      window.copyWithin(inputs.length, 0).set(u)
      for (let j = 0; j < width; j++)
        out[j] = window[places[terms[j].variable]] * (terms[j].parent < 0 ? 1 : out[terms[j].parent])
    }
  })
}
