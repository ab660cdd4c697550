import { formatCount, formatList, isRecord, refuse, withValues } from '../core/base'
import { type OwnInputTask, ownInputTasks } from '../core/study/own-input-tasks'
import { ownRecordingStudy } from '../core/study/recording-study'
import { type Run, runStudy } from './studies'
import { numbersIn } from './tables'

export interface ScoreOptions {
  /** A kind, as for `hyslab score --task`, or a study's whole `task`. By default `memory`. */
  task?: string | ({ kind: string } & Record<string, unknown>)
  /** Changes to the study, by path, such as `{ 'split.folds': 10 }`. */
  settings?: Record<string, unknown>
}

const FILE = 'arrays'

function columnsOf(states: ArrayLike<number> | ArrayLike<ArrayLike<number>>, samples: number) {
  if (states.length !== samples)
    refuse(
      'states',
      `This has ${formatCount(states.length)} rows, and the input has ${formatCount(samples)} samples. Give one row for each sample, with its responses side by side.`,
    )
  if (typeof states[0] !== 'object') return { states: states as ArrayLike<number> }
  const rows = Array.from(states as ArrayLike<ArrayLike<number>>, (row, k) => numbersIn(row, `states.${k}`))
  const odd = rows.findIndex(({ length }) => length !== rows[0].length)
  if (odd >= 0)
    refuse(`states.${odd}`, `This row is not as long as the first. Give each ${rows[0].length} responses.`)
  return Object.fromEntries(Array.from(rows[0], (_, c) => [`states[${c + 1}]`, rows.map((row) => row[c])]))
}

/** Scores what a device answered to your own input `u`, as `hyslab score` does. `states` has a row for each sample. */
export function scoreStates(
  u: ArrayLike<number>,
  states: ArrayLike<number> | ArrayLike<ArrayLike<number>>,
  { task = 'memory', settings = {} }: ScoreOptions = {},
): Run {
  const { kind, ...keys } = isRecord(task) ? task : { kind: task }
  if (!Object.hasOwn(ownInputTasks, kind))
    refuse('task', `Choose a kind from ${formatList(Object.keys(ownInputTasks))}.`)
  const responses = columnsOf(states, numbersIn(u, 'u').length)
  const study = ownRecordingStudy({
    name: 'Arrays',
    kind: kind as OwnInputTask,
    task: { ...keys, file: FILE },
    input: 'u',
    device: { file: FILE, responses: Object.keys(responses) },
  })
  return runStudy(withValues(study, settings), { [FILE]: { u, ...responses } })
}
