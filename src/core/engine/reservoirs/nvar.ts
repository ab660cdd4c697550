import { stepped, type Reservoir } from './reservoir'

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
 * A nonlinear vector autoregression (Gauthier et al., 2021) with `width` features: the latest inputs and all their
 * products in pairs, for as many samples back as fit. Cubic terms fill what room is left.
 */
export function nvarReservoir(inputs: Float64Array[], width: number): Reservoir {
  let taps = 1
  while (quadraticCount((taps + 1) * inputs.length) <= width) taps++
  const terms = monomials(taps * inputs.length, width)
  return stepped(width, inputs, () => {
    const window = new Float64Array(taps * inputs.length)
    return (u, _, out) => {
      window.copyWithin(inputs.length, 0).set(u)
      for (let j = 0; j < width; j++)
        out[j] = window[terms[j].variable] * (terms[j].parent < 0 ? 1 : out[terms[j].parent])
    }
  })
}
