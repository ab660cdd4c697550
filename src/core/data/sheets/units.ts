const SYMBOL =
  '[fpnuµμmckMG]?(?:V|A|s|Hz|W|F|H|S|T|K|C|J|N|m|g|Pa|Ω|[oO]hms?|Oe|G|emu|eV|bar|Torr|mol|L|l|rad|Ah)'
const WORD = String.raw`[vV]olts?|[aA]mp(?:ere)?s?|[sS]ec(?:ond)?s?|min|h|°[CF]?|deg ?C?|dBm?|ppm|%|#|-|a\.? ?u\.?|arb\.?(?: units?)?|counts?|bits`
const FACTOR = String.raw`(?:${SYMBOL}|${WORD})(?:\^?-?\d|[²³])?`
const UNIT = new RegExp(String.raw`^(?:1/)?${FACTOR}(?:[/·*. ]${FACTOR})*(?: vs\.? .+)?$`)
const BRACKETED = /^[([]([^()[\]]*)[)\]]$/

const LONGEST_UNIT = 30

const isUnit = (text: string) => text.length <= LONGEST_UNIT && UNIT.test(text)

export function isBracketed(cell: string): boolean {
  return BRACKETED.test(cell)
}

/** Whether most cells of a header row are units. */
export function isUnitRow(cells: string[]): boolean {
  const filled = cells.filter(Boolean)
  return 2 * filled.filter((cell) => isBracketed(cell) || isUnit(cell)).length > filled.length
}

/** The unit from a row of units, or else from a name such as "I (mA)", "I [mA]" or "I/mA". */
export function unitOf(name: string, unitCell = ''): string | null {
  if (unitCell) return unitCell.replace(BRACKETED, '$1') || null
  const bracketed = /[([]([^()[\]]*[^()[\]\d][^()[\]]{0,20})[)\]]$/.exec(name.slice(-40))?.[1]
  const afterSlash = name.slice(name.indexOf('/') + 1).trim()
  return bracketed ?? (name.includes('/') && isUnit(afterSlash) ? afterSlash : null)
}
