// --set PATH=VALUE. Shells strip quotes, so the value is read in whichever way the setting allows.
import { InputError, refuse, withValue } from '../../core/base'
import { parseJsonText } from '../../core/data/json'
import { parseStudy } from '../../core/study/parse'
import type { StudyDraft } from '../../core/study/schema'

const LOOSE_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Turns [linear, nrmse:z] or {train:.5} into JSON. Only in an object does a colon end a word. */
function quoteWords(text: string): string {
  const words = text.includes('{') ? /"(?:[^"\\]|\\.)*"|[^[\]{},:"]+/g : /"(?:[^"\\]|\\.)*"|[^[\],"]+/g
  return text.replace(words, (found) => {
    const word = found.trim()
    if (/^("|(true|false|null|)$)/.test(word)) return word
    return JSON.stringify(LOOSE_NUMBER.test(word) ? Number(word) : word.replace(/^'(.*)'$/, '$1'))
  })
}

/** What the text may mean, other than itself: JSON, JSON that has lost its quotes, or a list that has lost its brackets. */
function readingsOf(text: string): unknown[] {
  const words = quoteWords(text)
  return [text, words, `[${words}]`].flatMap((json) => {
    try {
      return [parseJsonText('', json)]
    } catch {
      return []
    }
  })
}

function isAllowed(draft: StudyDraft, path: string): boolean {
  try {
    return Boolean(parseStudy(draft))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return !error.problems.some((problem) => `${problem.path}.`.startsWith(`${path}.`))
  }
}

export function withSetting(draft: StudyDraft, setting: string): StudyDraft {
  // cmd.exe passes single quotes on, where other shells take them off.
  const [, path, text] = /^([\w.]+)=(.+)$/s.exec(setting.replace(/^'(.*)'$/s, '$1')) ?? []
  if (!path) throw new InputError(`--set ${setting}: Write PATH=JSON, such as --set input.gain=3.`)
  const readings = readingsOf(text).map((value) => withValue(draft, path, value))
  const asText = withValue(draft, path, text)
  const allowed = [...readings, asText].find((changed) => isAllowed(changed, path))
  if (allowed) return allowed
  if (readings.length === 0 && /^\s*[[{"]/.test(text))
    refuse(path, `${text} is not valid JSON. Put the whole setting in double quotes, with none inside it.`)
  // The study's own check says what is wrong with it. "0,5" is then better shown as typed than as a list.
  return readings.length > 1 ? readings[0] : asText
}
