import { printable } from '../../core/data/wording'
import { linePieces } from '../../core/results/csv'

/** JSON escapes only some control characters, and the escapes that `printable` adds are JSON's own. */
const textOf = (value: unknown, indent?: number) =>
  JSON.stringify(value, null, indent).replace(/[^\n]+/g, printable)

const isStream = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value && !Array.isArray(value)

function* listPieces(items: Iterable<unknown>): Generator<string> {
  let count = 0
  yield* linePieces(items, (item) => `${count++ > 0 ? ',' : ''}\n    ${textOf(item)}`, '[')
  yield '\n  ]'
}

/** A document as JSON. A generator or a typed array in it is written item by item, since the whole can outgrow a string. */
export function* jsonPieces(document: Record<string, unknown>): Generator<string> {
  const entries = Object.entries(document).filter(([, value]) => value !== undefined)
  for (const [at, [key, value]] of entries.entries()) {
    yield `${at > 0 ? ',' : '{'}\n  ${textOf(key)}: `
    yield* isStream(value) ? listPieces(value) : [textOf(value, 2).replaceAll('\n', '\n  ')]
  }
  yield '\n}\n'
}
