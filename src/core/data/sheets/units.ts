const POWERS_OF_PREFIXES = new Map(
  Object.entries({ f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, k: 3, M: 6, G: 9 }),
)
const BASE = 'V|A|s|Hz|W|F|H|S|T|K|C|J|N|m|g|Pa|Ω|\u2126|[oO]hms?|Oe|G|emu|eV|bar|Torr|mol|L|l|rad|Ah'
const SYMBOL = `[${[...POWERS_OF_PREFIXES.keys()].join('')}]?(?:${BASE})`
const WORD = String.raw`[vV]olts?|[aA]mp(?:ere)?s?|[sS]ec(?:ond)?s?|min|h|°[CF]?|deg ?C?|dBm?|ppm|%|#|-|a\.? ?u\.?|arb\.?(?: units?)?|counts?|bits`
const FACTOR = String.raw`(?:${SYMBOL}|${WORD})(?:\^?-?\d|[²³])?`
const UNIT = new RegExp(String.raw`^(?:1/)?${FACTOR}(?:[/·*. ]${FACTOR})*(?: vs\.? .+)?$`)
const BRACKETED = /^[([]([^()[\]]*)[)\]]$/

const LONGEST_UNIT = 30

export const isUnit = (text: string) => text.length <= LONGEST_UNIT && UNIT.test(text)

/** Whether what stands for a unit says how large the numbers are. "a.u." does not, nor does a remark such as "forward". */
export const namesUnit = (text: string) =>
  !/^(?:[-#]|a\.? ?u\.?|arb.*)$/.test(text) &&
  (/(?:sec(?:ond)?|volt|amp(?:ere)?|ohm|minute|hour|deg(?:ree)?)s?$/i.test(text) ||
    text.split(/[/·*]|(?<=A)m/).some(isUnit))

export function isBracketed(cell: string): boolean {
  return BRACKETED.test(cell)
}

/** Whether most cells of a header row are units. */
export function isUnitRow(cells: string[]): boolean {
  const filled = cells.filter(Boolean)
  return 2 * filled.filter((cell) => isBracketed(cell) || isUnit(cell)).length > filled.length
}

/** SPICE names a voltage after its node and a current after its part: V(in), I(R1), Id(M1). */
const PROBE = /^-?(?:v|i[bcdegsx]?)\(([^()]*)\)$/i
export const isProbe = (name: string) => PROBE.test(name) && unitOf(name) === null

const NUMBERED_NAME = /^(?!.*(?:m[23]|s2)$)[a-z_ #]+\d+$/i

/** Brackets also hold indices, and the names of channels and nodes. */
function couldBeUnit(text: string, name: string): boolean {
  if (!/[\p{L}%°]/u.test(text) || NUMBERED_NAME.test(text)) return false
  if (PROBE.exec(name)?.[1] !== text) return true
  return isUnit(text) && (text.length > 1 || text === (/^-?v/i.test(name) ? 'V' : 'A'))
}

/** Chinese and Japanese keyboards type wide ones. */
export const withPlainBrackets = (text: string) =>
  text.replace(/[（）［］]/g, (wide) => wide.normalize('NFKC'))

/** The unit from a row of units, or else from a name such as "I (mA)", "I [mA]" or "I/mA". */
export function unitOf(written: string, unitCell = ''): string | null {
  const [name, cell] = [written, unitCell].map(withPlainBrackets)
  const ofRow = cell.replace(BRACKETED, '$1')
  if (ofRow && ofRow !== '-') return /^\d*$/.test(ofRow) ? null : ofRow
  const bracketed = /[([]([^()[\]]+)[)\]]$/.exec(name.slice(-40))?.[1]
  if (bracketed !== undefined) return couldBeUnit(bracketed, name) ? bracketed : null
  const afterSlash = name.slice(name.indexOf('/') + 1).trim()
  return name.includes('/') && isUnit(afterSlash) ? afterSlash : ofRow || null
}

const WHOLE_BASE = new RegExp(`^(?:${BASE})(?:$|[/·*. ])`)

/** "mV" is V and the power −3. A lone prefix has the base '', unless it is a unit too, as m is. */
export function splitPrefix(unit: string, isLonePrefix = !isUnit(unit)): { base: string; power: number } {
  const power = POWERS_OF_PREFIXES.get(unit[0])
  const hasPrefix = unit.length === 1 ? isLonePrefix : WHOLE_BASE.test(unit.slice(1))
  return power !== undefined && hasPrefix ? { base: unit.slice(1), power } : { base: unit, power: 0 }
}

export const isPrefix = (text: string) => POWERS_OF_PREFIXES.has(text)

/** The parts of a cell such as "1.5 mV" or "1.5u". */
export function splitUnit(cell: string): { digits: string; unit: string } | undefined {
  const [, digits, unit] = /^([-+−]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?)\s?([\p{L}%°].*)$/u.exec(cell) ?? []
  return unit && (isUnit(unit) || isPrefix(unit)) ? { digits, unit } : undefined
}

/** Whether most rows have a unit in a cell of its own, as in "1.5,mV". */
export function hasUnitColumn(rows: string[][]): boolean {
  return (
    2 * rows.filter((cells) => cells.some((cell) => /^\p{L}/u.test(cell) && isUnit(cell))).length >
    rows.length
  )
}
