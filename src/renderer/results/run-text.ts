import type { Progress, RunInfo } from '../../core/api'
import type { Summary } from '../../core/results/summary'
import type { Study } from '../../core/study/schema'

const count = (value: number) => value.toLocaleString('en')

/** Renaming a study does not change what it computes. */
export function hasSameSettings(a: Study, b?: Study): boolean {
  return JSON.stringify({ ...a, name: '' }) === JSON.stringify({ ...b, name: '' })
}

export function runLabel({ createdAt, state }: RunInfo, number: number, isOutdated: boolean): string {
  const time = new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  return [`Run ${number}`, state, ...(isOutdated ? ['other settings'] : []), time].join(' · ')
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`
}

export function progressText(progress?: Progress): string {
  if (!progress) return 'Starting…'
  const { done, total, secondsLeft } = progress
  const left = secondsLeft === undefined ? '' : ` · about ${duration(secondsLeft)} left`
  return `${count(done)} of ${count(total)} trainings${left}`
}

export function percentDone(progress?: Progress): number {
  return progress ? (100 * progress.done) / progress.total : 0
}

/** How many masks stand behind each point. */
export function masksText({ points }: Summary): string {
  const counts = Uint32Array.from(points, ([spread]) => spread?.n ?? 0).sort()
  const [fewest, most] = [counts[0], counts[counts.length - 1]]
  if (most === 0) return 'No mask has finished yet.'
  return `Masks per point: ${fewest === most ? '' : `${count(fewest)} to `}${count(most)}.`
}
