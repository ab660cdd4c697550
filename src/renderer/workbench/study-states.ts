// What the study list says of each study.
import {
  Circle,
  CircleCheck,
  CirclePause,
  CircleX,
  Clock,
  PencilLine,
  Play,
  TriangleAlert,
} from '@lucide/vue'
import type { Component } from 'vue'
import type { Progress, RunInfo } from '../../core/api'
import { dataFilesOf } from '../../core/data/file-settings'
import { parseStudy } from '../../core/study/parse'
import { hasSameSettings, type Study, type StudyDraft } from '../../core/study/schema'
import { nameByDifferences, numberRepeats } from '../../core/study/short-names'
import { nameOf } from '../form/form-model'
import { capitalised } from '../form/number-text'
import { NO_NEWS } from '../results/run-text'

export interface ListedStudy {
  draft: StudyDraft
  resolved?: Study
  isRefused: boolean
}

export interface StudyStatus {
  text: string
  icon: Component
  tone: 'quiet' | 'accent' | 'good' | 'caution' | 'bad'
}

const parsedDrafts = new WeakMap<StudyDraft, Study | undefined>()

function parseQuietly(draft: StudyDraft): Study | undefined {
  try {
    if (!parsedDrafts.has(draft)) parsedDrafts.set(draft, parseStudy(draft))
  } catch {
    parsedDrafts.set(draft, undefined)
  }
  return parsedDrafts.get(draft)
}

/** `runs` are the study's own, the newest first. */
export function statusOf(
  { draft, resolved, isRefused }: ListedStudy,
  runs: RunInfo[],
  { progress, isCutOff }: { progress: Record<string, Progress | undefined>; isCutOff: boolean },
): StudyStatus {
  if (isRefused) return { text: 'Has a mistake', icon: CircleX, tone: 'bad' }
  const run = runs.find(({ state }) => state === 'running') ?? runs.at(0)
  if (!run) return { text: 'Not run yet', icon: Circle, tone: 'quiet' }
  if (run.state === 'running') {
    if (isCutOff) return { text: NO_NEWS, icon: TriangleAlert, tone: 'caution' }
    const { done = 0, total = 1, isWaiting } = progress[run.id] ?? {}
    return isWaiting
      ? { text: 'In the queue', icon: Clock, tone: 'accent' }
      : { text: `Running, ${Math.floor((100 * done) / total)}%`, icon: Play, tone: 'accent' }
  }
  // What a study with data files resolves to is known only once they have been read.
  const study = dataFilesOf(draft).length > 0 ? resolved : parseQuietly(draft)
  const current = study ? runs.find((other) => hasSameSettings(other.study, study)) : run
  if (!current) return { text: 'Changed since its run', icon: PencilLine, tone: 'quiet' }
  if (current.state === 'failed') return { text: 'Failed', icon: CircleX, tone: 'bad' }
  if (current.state !== 'finished')
    return { text: capitalised(current.state), icon: CirclePause, tone: 'caution' }
  return current.error || current.warnings?.length
    ? { text: 'Finished with warnings', icon: TriangleAlert, tone: 'caution' }
    : { text: 'Finished', icon: CircleCheck, tone: 'good' }
}

/** Studies of one name are numbered, and followed by the settings in which they differ. */
export function tellApart(drafts: StudyDraft[]): { name: string; difference?: string }[] {
  const plain = drafts.map(nameOf)
  return numberRepeats(plain).map((name, s) => {
    const alike = drafts.filter((_, other) => plain[other] === plain[s])
    const studies = alike.length > 1 ? alike.flatMap((draft) => parseQuietly(draft) ?? []) : []
    if (studies.length < alike.length) return { name }
    const difference = nameByDifferences(studies).names[alike.indexOf(drafts[s])]
    return { name, difference: difference.startsWith(studies[0].name) ? undefined : difference }
  })
}
