import { refuse } from '../base'
import { quoted } from './wording'

/** `*` stands for any text, and every other character for itself. */
export function matchesPattern(name: string, pattern: string): boolean {
  const [head, ...parts] = pattern.split('*')
  const tail = parts.pop()
  if (tail === undefined) return name === pattern
  if (!name.startsWith(head)) return false
  let at = head.length
  for (const part of parts) {
    if (!name.includes(part, at)) return false
    at = name.indexOf(part, at) + part.length
  }
  return at + tail.length <= name.length && name.endsWith(tail)
}

/**
 * The columns that a list such as ["*_V", "!8_V"] chooses. A pattern takes the `signals` that match it, in their order,
 * and a list that only leaves out starts from all of them. A name among `columns` is taken as it is.
 */
export function expandPatterns(
  list: (string | number)[],
  { columns, signals }: Record<'columns' | 'signals', string[]>,
  path: string,
): (string | number)[] {
  const isPattern = (entry: string | number, mark: RegExp): entry is string =>
    typeof entry === 'string' && mark.test(entry) && !columns.includes(entry)
  const find = (pattern: string, among: string[]) => {
    const found = columns.includes(pattern)
      ? [pattern]
      : among.filter((name) => matchesPattern(name, pattern))
    if (found.length > 0) return found
    const known = among.slice(0, 20).map(quoted).join(', ')
    return refuse(
      path,
      `No column matches ${quoted(pattern)}. Choose among ${known}. The only wildcard is *.`,
    )
  }
  if (!list.some((entry) => isPattern(entry, /^!|\*/))) return list
  const leftOut = new Set(
    list.flatMap((entry) => (isPattern(entry, /^!/) ? find(entry.slice(1), columns) : [])),
  )
  const wanted = list
    .filter((entry) => !isPattern(entry, /^!/))
    .flatMap((entry) =>
      isPattern(entry, /\*/)
        ? find(entry, signals)
        : typeof entry === 'number'
          ? (columns[entry - 1] ?? entry)
          : entry,
    )
  const kept = [...new Set(wanted.length > 0 ? wanted : signals)].filter((name) => !leftOut.has(String(name)))
  return kept.length > 0 ? kept : refuse(path, 'This leaves out every column. Keep at least one.')
}
