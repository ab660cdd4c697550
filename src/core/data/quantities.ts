// What a column measures, as far as its name and its unit tell.
import { splitPrefix, withPlainBrackets } from './sheets/units'

/** Names are split into lower-case words first: "SMU1_Vout (V)" is "smu 1 vout". Symbols count only where no word does. */
const QUANTITIES = {
  time: {
    units: /^(s|[mµμun]?sec(ond)?s?|min|h)$/,
    words: /\b(time(stamp)?|zeit|temps|elapsed)\b/,
    symbols: /^t$/,
  },
  temperature: { units: /^(K|°[CF]|deg ?C)$/, words: /\btemp(erature?)?\b/ },
  'electric field': { units: /^V\/.?m$/, words: /\b(electric field|e field)\b/ },
  field: {
    units: /^(T|Oe|G|A\/.?m|[gG]auss|[tT]esla)$/,
    words: /\b(field|feld|h ?ext|b ?ext)\b/,
    symbols: /^(h|[uµμ] 0 h|mu 0 h)$/,
  },
  moment: {
    units: /^([mµμu]?emu|Am\^?[2²]$|A[·*. ]m\^?[2²])/,
    words: /\b(moment|magneti[sz]ation|kerr|moke)\b/,
    symbols: /^m$/,
  },
  polarisation: { units: /^C\/.?m\^?[2²]$/, words: /\bpolari[sz]ation\b/ },
  resistance: {
    units: /^([Ω\u2126]|[oO]hms?|S$)/,
    words: /\b(resistance|resistivity|conductance|conductivity|widerstand)\b/,
    symbols: /^(r|r ?xx|r ?xy)$/,
  },
  capacitance: { units: /^F$/, words: /\bcapacitance\b/, symbols: /^c[ps]$/ },
  charge: { units: /^(C|Ah|A\.h)$/, words: /\bcharge\b/, symbols: /^q$/ },
  power: { units: /^W$/, words: /\bpower\b/ },
  current: {
    units: /^(A(\/.?m\^?[2²])?|[aA]mp(ere)?s?)$/,
    words: /\b(curr(ent)?|strom|courant|branch)\b/,
    symbols: /^(i|j|i ?(d|g|s|ds|sd|gs|in|out|meas|set|dut|mem|f|m|top|bot|abs))$/,
  },
  voltage: {
    units: /^(V|[vV]olts?)( vs.*)?$/,
    words: /\b(volt(age)?s?|bias|potential|spannung|tension|ewe)\b/,
    symbols: /^(v|v ?(d|g|s|ds|sd|gs|in|out|meas|set|dut|mem|f|m|top|bot|app|bias|src))$/,
  },
  angle: { units: /^(m?[dD]eg(rees?)?|°|rad)$/, words: /\bangle\b/ },
  displacement: { units: /^m$/, words: /\b(displacement|strain|position|deflection|elongation|extension)\b/ },
  force: { units: /^(N|Pa)$/, words: /\b(force|stress|load|torque|pressure)\b/ },
} satisfies Record<string, { units: RegExp; words: RegExp; symbols?: RegExp }>

export type Quantity = keyof typeof QUANTITIES

const KNOWN = Object.entries(QUANTITIES) as [Quantity, { units: RegExp; words: RegExp; symbols?: RegExp }][]

/** A name in lower-case words, with numbers apart, and without what stands in brackets. */
export function wordsOf(name: string): string {
  return withPlainBrackets(name)
    .slice(0, 200)
    .replace(/(?<=\S.*)[([][^()[\]]*[)\]]/g, ' ')
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, ' ')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase()
}

/** The unit decides, but for a field or a moment: an instrument may give those as a coil's current or a sensor's voltage. */
export function quantityOf(name: string, unit?: string | null): Quantity | undefined {
  const words = wordsOf(name)
  const base = unit ? splitPrefix(unit).base : ''
  const byUnit = KNOWN.find(([, { units }]) => units.test(base))?.[0]
  const byWord = KNOWN.find(([, known]) => known.words.test(words))?.[0]
  const isSensed =
    (byWord === 'field' || byWord === 'moment') && byUnit !== 'electric field' && byUnit !== 'time'
  if (byUnit && !isSensed) return byUnit
  return byWord ?? quantityOfSymbol(name, words)
}

function quantityOfSymbol(name: string, words: string): Quantity | undefined {
  const find = (symbol: string) => KNOWN.find(([, { symbols }]) => symbols?.test(symbol))?.[0]
  const whole = find(words.replace(/( \d+)+$/, ''))
  // A capital T is a temperature as often as a time.
  if (whole) return whole === 'time' && name.includes('T') ? undefined : whole
  // Among other words, only V and I keep their meaning, as in "Drain I".
  return words
    .split(' ')
    .map(find)
    .find((quantity) => quantity === 'voltage' || quantity === 'current')
}

export const isSignalQuantity = (quantity?: Quantity) => quantity !== undefined && quantity !== 'time'

/** Nobody gives these in megaseconds, megavolts or megaamperes, so their units can be read in any case. */
const CASELESS: (Quantity | undefined)[] = ['time', 'voltage', 'current']

/**
 * A column's unit, as its name bears it out. "TIME (S)" is in seconds and not in siemens, and "time_ms" has a unit,
 * though "V_s" has none.
 */
export function settleUnit(name: string, unit: string | null): string | null {
  const [, stem = name, written = unit] = (!unit && /^(.+)[_ ]([^_ ]+)$/.exec(name.slice(-200))) || []
  const named = written && quantityOf(stem)
  if (!named) return unit
  const lower = written.toLowerCase()
  const mended = CASELESS.includes(named) && /^([mun][sva]|s|sec|min|v)$/.test(lower)
  const reading = mended ? lower.replace(/[va]$/, (base) => base.toUpperCase()) : written
  return quantityOf('', reading) === named ? reading : unit
}

/** Whether a column is called what a reservoir's input is. "V" is not enough, since the responses may be voltages too. */
export const isNamedAsInput = (name: string) =>
  /(^|[^a-z])(inputs?|drive|stimulus|actuation)(?![a-z])|^\W*(u|[uvx]_?in)(?![a-z0-9])/i.test(name)
