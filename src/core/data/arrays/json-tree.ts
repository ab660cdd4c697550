// Data in JSON, as Python and JavaScript write it: one value, or one on each line.
import { findFault } from '../json'
import { withoutRemarks } from '../signatures'
import { Unreadable } from '../unreadable'

/** Parsed, JSON takes many times its size. */
const MOST_LETTERS = 64 * 2 ** 20

/** A dictionary on a line of its own, with no more JSON after it. It may be Python's, and then it is no JSON itself. */
const ONE_LINE_HEADER = /^\s*\{.*\}[ \t]*[\r\n]\s*[^\s[\]{},]/
const LONGEST_HEADER = 2 ** 13

/** Python writes NaN and Infinity, which JSON does not have. */
const withNulls = (text: string) =>
  text.replace(/(?<=[[,:]\s{0,200})(?:NaN|-?Infinity)(?=\s{0,200}[,\]}])/g, 'null')

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Nothing for a text table that only has some JSON above it, or at the start of its lines. */
export function readJsonTree(given: string): unknown {
  if (ONE_LINE_HEADER.test(withoutRemarks(given.slice(0, LONGEST_HEADER)))) return undefined
  if (given.length > MOST_LETTERS)
    throw new Unreadable(
      `is over the limit of ${MOST_LETTERS / 2 ** 20} MB for JSON. Save it as CSV, or keep only the part you need.`,
    )
  const text = withoutRemarks(/NaN|Infinity/.test(given) ? withNulls(given) : given).replace(/\r\n?/g, '\n')
  const fault = findFault(text)
  if (!fault) return JSON.parse(text)
  const refuse = (line: number, cause: string) =>
    new Unreadable(`is not valid JSON on line ${line}. ${cause}`)
  const lines = text.split('\n')
  const rest = lines.slice(fault.line - 1).filter((line) => line.trim())
  if (fault.isAfterValue && rest.length > 1 && !/^\s*[[{]/.test(rest[0])) return undefined
  if (!fault.isAfterValue || parseOrNothing(lines.find((line) => line.trim())!) === undefined)
    throw refuse(fault.line, fault.cause)
  return lines.flatMap((line, i) => {
    const value = parseOrNothing(line)
    if (value === undefined && line.trim()) throw refuse(i + 1, findFault(line)?.cause ?? '')
    return value === undefined ? [] : [value]
  })
}
