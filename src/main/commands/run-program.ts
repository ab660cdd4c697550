// One command from its words to its exit code.
import { CommanderError } from 'commander'
import { InputError } from '../../core/base'
import { errorCode, explain } from '../failure'
import { program } from './program'
import { beginReport, finishedReport, report, reportsOnlyJson } from './report'
import { tell } from './tell'

const EXIT = { success: 0, failure: 1, mistake: 2 }

/** Tells the user what went wrong, and gives the exit code. */
function reportFailure(thrown: unknown): number {
  const isOfFlags = thrown instanceof CommanderError
  if (isOfFlags && thrown.exitCode === 0) return EXIT.success
  const error = explain(thrown)
  const isBug = error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError
  const message = (isBug && error.stack) || error.message
  // Commander has printed its own message.
  if (!isOfFlags) tell(message)
  if (reportsOnlyJson())
    report({ error: { message, problems: error instanceof InputError ? error.problems : [] } })
  return isOfFlags || error instanceof InputError ? EXIT.mistake : EXIT.failure
}

/** Carries out the words after `hyslab`, and gives the exit code. */
export async function runProgram(words: string[]): Promise<number> {
  // Known before the words are parsed, since a mistake in them is reported too.
  beginReport(words.includes('--json-only') ? 'json-only' : words.includes('--json') ? 'json' : 'text')
  const code = await program.parseAsync(words, { from: 'user' }).then(() => EXIT.success, reportFailure)
  const document = finishedReport()
  return document ? (await import('./output')).printJson(document).then(() => code, reportFailure) : code
}

/** The same for a process that does nothing else. It is left with the exit code. */
export async function runAsProcess(words: string[]): Promise<void> {
  // A reader such as `head` may leave early.
  process.stdout.on(
    'error',
    (error) => errorCode(error) === 'EPIPE' || (process.exitCode = reportFailure(error)),
  )
  const code = await runProgram(words)
  process.exitCode ||= code
}
