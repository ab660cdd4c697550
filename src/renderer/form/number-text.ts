const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i
/** "10,000" is ten in some countries and ten thousand in others, so it is not guessed at. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/

/** Text that is no number comes back as it is, so that the schema words the complaint. */
export function parseNumber(text: string): number | string | undefined {
  const plain = text.trim().replaceAll('−', '-')
  if (plain === '') return undefined
  const value = Number(plain.replace(',', '.'))
  return DECIMAL.test(plain) && !AMBIGUOUS.test(plain) && Number.isFinite(value) ? value : plain
}

function parseItems(items: string[]): (number | string)[] {
  return items.map(parseNumber).filter((item) => item !== undefined)
}

/** Whole numbers have no decimal comma, so every comma separates. */
export function parseIntegers(text: string): (number | string)[] {
  return parseItems(text.split(/[\s,;]+/))
}

/** In a list set apart by spaces or semicolons, a comma between digits is a decimal comma. */
export function parseNumbers(text: string): (number | string)[] {
  return parseItems(text.trim().split(/[\s;]/.test(text.trim()) ? /,?[\s;]+|,$/ : ','))
}

export function textOf(value: unknown): string {
  if (value === undefined) return ''
  if (Array.isArray(value)) return value.map(textOf).join(', ')
  if (typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-3) return value.toExponential()
  return typeof value === 'string' ? value : JSON.stringify(value)
}
