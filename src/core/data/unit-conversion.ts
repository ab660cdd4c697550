// Converts between multiples of one unit, as mA and µA or ms and min are.
import { splitPrefix } from './sheets/units'

const SPELLINGS: [RegExp, string][] = [
  [/^milli/i, 'm'],
  [/^micro/i, 'µ'],
  [/^nano/i, 'n'],
  [/^kilo/i, 'k'],
  [/sec(ond)?s?$/i, 's'],
  [/^min(ute)?s?$/i, 'min'],
  [/^h(ou)?rs?$/i, 'h'],
  [/volts?$/i, 'V'],
  [/amp(ere)?s?$/i, 'A'],
  [/(ohms?|\u2126)$/i, 'Ω'],
  [/^(deg(rees?)?|°)$/i, 'deg'],
]
/** Multiples that no prefix makes. */
const MULTIPLES = new Map<string, [base: string, size: number]>([
  ['min', ['s', 60]],
  ['h', ['s', 3600]],
  ['G', ['T', 1e-4]],
])
const FACTOR = /(\/?)\s*([^/·*.\s\d²³^-]+)\^?(-?\d|[²³])?/g

/** "µC/cm²" is 0.01 of "C^1 m^-2". A symbol that is not known stands for itself. */
function dissect(unit: string): { dimension: string; size: number } {
  // A moment is written with no sign between its factors, and "deg C" is only one.
  const parted = unit.replace(/Am(?=\^?[2²])/, 'A·m').replace(/^(deg|°) ?C$/i, '°C')
  const factors = [...parted.matchAll(FACTOR)].map(([, slash, written, power = '1']) => {
    const symbol = SPELLINGS.reduce((text, [spelling, usual]) => text.replace(spelling, usual), written)
    const prefixed = splitPrefix(symbol, false)
    const [base, size] = MULTIPLES.get(prefixed.base) ?? [prefixed.base, 1]
    const exponent = (slash ? -1 : 1) * Number(power.normalize('NFKC'))
    return { base, exponent, decades: prefixed.power * exponent, size }
  })
  return {
    dimension: factors.map(({ base, exponent }) => `${base}^${exponent}`).join(' '),
    size: factors.reduce(
      (total, { size, exponent, decades }) =>
        total * Number(`1e${decades}`) * (exponent < 0 ? 1 / size : size),
      1,
    ),
  }
}

/** How many of `to` make one of `from`. Nothing if they are no multiples of one unit. */
export function conversionFactor(from: string, to: string): number | undefined {
  const [own, wanted] = [from, to].map(dissect)
  return own.dimension === wanted.dimension ? +(own.size / wanted.size).toPrecision(14) : undefined
}

/** Divides where that is exact, so that 9 ms is the same number as 0.009 s. */
export function multiplied(values: Float64Array, factor: number): Float64Array {
  const divisor = +(1 / factor).toPrecision(14)
  return values.map((value) => (factor < 1 ? value / divisor : value * factor))
}

/** Nothing for a unit that is not known to be a time. */
export const secondsIn = (unit?: string | null) => (unit ? conversionFactor(unit, 's') : undefined)
