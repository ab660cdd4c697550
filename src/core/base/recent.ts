/** Remembers the last few results for each owner, such as a table, for as long as that lives. */
export function keepRecent<O extends object, T>(
  count: number,
): (owner: O, key: unknown, compute: () => T) => T {
  const kept = new WeakMap<O, { key: string; value: T }[]>()
  return (owner, settings, compute) => {
    const key = JSON.stringify(settings)
    const entry = kept.get(owner)?.find((known) => known.key === key) ?? { key, value: compute() }
    kept.set(owner, [...new Set([entry, ...(kept.get(owner) ?? [])])].slice(0, count))
    return entry.value
  }
}

/** Computes at the first call, and gives the same result after that. */
export function once<T extends object>(compute: () => T): () => T {
  let known: T | undefined
  return () => (known ??= compute())
}
