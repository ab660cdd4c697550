// JSON as people write it by hand, with errors that say what to change.
import { printParseErrorCode, visit } from 'jsonc-parser'
import { InputError } from '../base'
import { describeMergeConflict } from './text'
import { quoted } from './wording'

interface Fault {
  line: number
  cause: string
  /** Whether a whole value stands before it. */
  isAfterValue: boolean
}

const SMART_QUOTES = /[“”„‟‘’‚«»]/
const BACKSLASH = 'A backslash in text starts an escape. In a path, write / or \\\\ in its place.'

/** In Shift-JIS, GBK and Big5, the second byte of a letter can be that of a backslash. */
const ENDS_A_LETTER = /\P{ASCII}\\/u

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidEscapeCharacter: BACKSLASH,
  InvalidUnicode: BACKSLASH,
  InvalidCommentToken: 'JSON has no comments. Remove this one, or put it in "notes".',
  UnexpectedEndOfString: 'A text is not closed on this line. Add the missing quote.',
  InvalidCharacter: 'A text holds a tab or another control character. Remove it.',
  InvalidNumberFormat: 'Write a number in full, such as 0.5 or 1e-6.',
  UnexpectedEndOfNumber: 'Write a number in full, such as 5.0 or 1e-6.',
  CommaExpected: 'A comma is missing before this, or a bracket is not closed.',
  ColonExpected: 'A colon is missing after a key.',
  CloseBraceExpected: 'A } is missing.',
  CloseBracketExpected: 'A ] is missing.',
  EndOfFileExpected: 'There is more after the last }. Remove it, or look for a } too many above.',
}

/** The cause of a word that JSON does not know. */
function explainWord(word: string): string {
  if (SMART_QUOTES.test(word)) return 'It has curly quotes, as word processors make. Use straight ones (").'
  if (word.startsWith("'")) return 'Text needs double quotes ("), not single ones.'
  if (/^(True|False|None)$/.test(word)) return 'Write true, false and null, in small letters.'
  if (word.startsWith('#')) return CAUSES.InvalidCommentToken!
  if (/^[+.]\d/.test(word))
    return 'Write a number with a digit before its point and no plus sign, such as 0.5.'
  if (/^[^\x21-\x7e\p{L}]/u.test(word))
    return 'It has a character that only looks like a space or a minus sign. Type that part again.'
  return `${quoted(word.slice(0, 30))} needs double quotes if it is a key or a text.`
}

function explainError(
  text: string,
  code: ReturnType<typeof printParseErrorCode>,
  offset: number,
  length: number,
): string {
  const [word, before] = [text.slice(offset, offset + length), text.slice(0, offset).trimEnd()]
  if (code === 'InvalidSymbol' || (code === 'UnexpectedEndOfString' && SMART_QUOTES.test(word)))
    return explainWord(word)
  const isEscape = CAUSES[code] === BACKSLASH || (code === 'UnexpectedEndOfString' && word.includes('\\"'))
  if (isEscape)
    return BACKSLASH + (ENDS_A_LETTER.test(word) ? ' If you typed none, save the file as UTF-8.' : '')
  if (text.trim() === '') return 'The file is empty.'
  if (/^[\]}]/.test(word) && before.endsWith(',')) return `Remove the comma before the closing ${word}.`
  if (code === 'PropertyNameExpected' && /^\d/.test(word) && /\d,$/.test(before))
    return 'Write decimals with a point, not a comma.'
  if (code === 'CommaExpected' && /^\d/.test(word) && before.endsWith('0'))
    return 'A number may not start with an extra 0.'
  return (
    CAUSES[code] ??
    (length === 0
      ? 'The text ends too soon. A value or a closing bracket is missing.'
      : 'A key or a value is missing here.')
  )
}

/** Deeper nesting than any study has would overflow the parser's stack. */
const DEEPEST = 100

/** The first mistake, or the first key that an object has twice, which JSON.parse would drop unseen. */
export function findFault(text: string): Fault | undefined {
  const open: Map<string, number>[] = []
  const stop = new Error()
  let fault: Fault | undefined
  let isAfterValue = false
  function report(line: number, cause: string): never {
    fault = { line: line + 1, cause, isAfterValue }
    throw stop
  }
  const begin = (_offset: number, _length: number, line: number) =>
    void (open.push(new Map()) > DEEPEST && report(line, 'The brackets are nested too deeply.'))
  function end(): void {
    open.pop()
    isAfterValue = open.length === 0
  }
  try {
    visit(
      text,
      {
        onObjectBegin: begin,
        onArrayBegin: begin,
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty(key, _offset, _length, line) {
          const earlier = open[open.length - 1].get(key)
          if (earlier !== undefined)
            report(
              line,
              `The key ${quoted(key)} is repeated from line ${earlier + 1}, and only one could count. Merge the two.`,
            )
          open[open.length - 1].set(key, line)
        },
        onError: (code, offset, length, line) =>
          report(line, explainError(text, printParseErrorCode(code), offset, length)),
      },
      { disallowComments: true },
    )
  } catch (error) {
    if (error !== stop) throw error
  }
  return fault
}

export class MergeConflict extends InputError {}

/** `name` says in messages where the text is from. */
export function parseJsonText(name: string, text: string): unknown {
  const conflict = describeMergeConflict(text)
  if (conflict) throw new MergeConflict(`${name} ${conflict}`)
  const fault = findFault(text)
  if (fault) throw new InputError(`${name}, line ${fault.line}, is not valid JSON. ${fault.cause}`)
  return JSON.parse(text)
}
