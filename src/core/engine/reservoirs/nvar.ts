import { counting } from '../../base'
import { allocate, copyIntegers, kernels } from '../../base/kernels/runtime'
import type { Stepper } from '../../tasks/training'
import type { Workload } from '../workload'
import { BLOCK_ROWS, type Reservoir, type Responder } from './reservoir'
import { statelessPass, streamed } from './stream'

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

/** The variable at a place in the window, times an earlier term if `parent` is not −1. */
interface Term {
  place: number
  parent: number
}

function startRule(terms: Term[], inputCount: number, taps: number): Stepper {
  const window = new Float64Array(taps * inputCount)
  return (u, _, out) => {
    window.copyWithin(inputCount, 0).set(u)
    terms.forEach(({ place, parent }, j) => (out[j] = window[place] * (parent < 0 ? 1 : out[parent])))
  }
}

function loadKernel(terms: Term[], { series, inputs }: Workload, taps: number): Responder {
  const { copyRows, fillMonomials } = kernels()
  const inputCount = series.inputs.length
  const rowBytes = inputCount * 8
  // The window has the latest sample first, and the series has it last.
  const inSeries = (place: number) => 2 * (place % inputCount) - place
  const packed = copyIntegers(terms.flatMap(({ place, parent }) => [inSeries(place), parent]))
  const products = allocate(2 * terms.length)
  // The first samples look back to before the series, where every input is 0.
  const opening = allocate((2 * taps + BLOCK_ROWS) * inputCount) + taps * rowBytes
  copyRows(inputs, Math.min(taps + BLOCK_ROWS, series.inputs[0].length), inputCount, opening, inputCount)
  return (first, count, out, stride) => {
    const samples = (first < taps ? opening : inputs) + first * rowBytes
    fillMonomials(samples, inputCount, count, packed, terms.length, products, out, stride)
  }
}

function reservoirOf(terms: Term[], workload: Workload, taps: number): Reservoir {
  return {
    width: terms.length,
    start: () => startRule(terms, workload.series.inputs.length, taps),
    responder: streamed(
      terms.length,
      statelessPass(() => loadKernel(terms, workload, taps)),
    ),
  }
}

/** The first `count` inputs, at the present sample and those before it, `taps` in all. */
export function delayLine(workload: Workload, count: number, taps: number): Reservoir {
  const terms = counting(0, taps - 1).flatMap((tap) =>
    counting(0, count - 1).map((input) => ({
      place: tap * workload.series.inputs.length + input,
      parent: -1,
    })),
  )
  return reservoirOf(terms, workload, taps)
}

/**
 * A nonlinear vector autoregression (Gauthier et al., 2021) with `width` features: the latest inputs and all their
 * products in pairs, for as many samples back as fit. Cubic terms fill what room is left.
 */
export function nvarReservoir(workload: Workload, delays: number[], width: number): Reservoir {
  const inputCount = workload.series.inputs.length
  let taps = 1
  while (quadraticCount(placesInWindow(inputCount, delays, taps + 1).length) <= width) taps++
  const places = placesInWindow(inputCount, delays, taps)
  const terms = monomials(places.length, width).map(({ parent, variable }) => ({
    parent,
    place: places[variable],
  }))
  return reservoirOf(terms, workload, taps)
}
