/** The groups come in the order of their first items. */
export function groupBy<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return [...groups.values()]
}

/** The items that apply, of a list written as `[condition && item, …]`. */
export const applicable = <T>(items: (T | false | undefined | '' | 0)[]) => items.filter(Boolean) as T[]

/** The name, with a number after it if another has it already. */
export function findFreeName(wanted: string, others: { name: string }[]): string {
  let free = wanted
  for (let number = 2; others.some(({ name }) => name === free); number++)
    free = `${wanted.slice(0, 190)} (${number})`
  return free
}

/** Each item once, where items are the same if they are as JSON. */
export const distinct = <T>(items: T[]) =>
  groupBy(items, (item) => JSON.stringify(item)).map(([first]) => first)

/** A lone Float64Array is not copied. */
export function joinArrays(parts: ArrayLike<number>[]): Float64Array {
  if (parts.length === 1 && parts[0] instanceof Float64Array) return parts[0]
  const whole = new Float64Array(parts.reduce((total, { length }) => total + length, 0))
  let at = 0
  for (const part of parts) {
    whole.set(part, at)
    at += part.length
  }
  return whole
}

/** A loop, since `every` is several times slower on the columns of a large file. */
export function areWhole(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isInteger(values[i])) return false
  return true
}
