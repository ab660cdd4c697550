export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function child(parent: unknown, key: string): unknown {
  if (typeof parent !== 'object' || parent === null || !Object.hasOwn(parent, key)) return undefined
  return (parent as Record<string, unknown>)[key]
}

/** The value at a dotted path such as `device.a1` or `readout.stateDelays.0`. */
export function valueAt(object: unknown, path: string): unknown {
  return path.split('.').reduce(child, object)
}

function replaced(parent: unknown, [key, ...rest]: string[], value: unknown): unknown {
  const next = rest.length > 0 ? replaced(child(parent, key), rest, value) : value
  if (Array.isArray(parent) && /^\d+$/.test(key)) {
    const items: unknown[] = parent
    return [...items.slice(0, +key), ...(next === undefined ? [] : [next]), ...items.slice(+key + 1)]
  }
  const entries = Object.entries({ ...(isRecord(parent) ? parent : {}), [key]: next })
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
}

/** A copy with the value at `path` replaced. `undefined` removes the key. */
export function withValue<T>(object: T, path: string, value: unknown): T {
  return replaced(object, path.split('.'), value) as T
}

export function withValues<T>(object: T, byPath: Record<string, unknown>): T {
  return Object.entries(byPath).reduce((at, [path, value]) => withValue(at, path, value), object)
}
