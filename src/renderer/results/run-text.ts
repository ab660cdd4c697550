import type { Progress } from '../../core/api'
import { formatCount } from '../../core/base'

export function timeText(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}

export function durationText(seconds: number): string {
  if (seconds < 90) return `${seconds < 1 ? Math.max(0.1, +seconds.toFixed(1)) : Math.round(seconds)} s`
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`
}

export const NO_NEWS = 'No news from the server'

export function progressText(progress: Progress | undefined, isCutOff: boolean): string {
  if (isCutOff) return NO_NEWS
  if (!progress) return 'Starting…'
  const { done, total, secondsLeft, isWaiting } = progress
  const left = secondsLeft === undefined ? '' : ` · about ${durationText(Math.max(1, secondsLeft))} left`
  return `${formatCount(done)} of ${formatCount(total)} trainings${isWaiting ? ' · waiting in the queue' : left}`
}

const MOST_CHANGES = 4

/** The first few of `listChanges`, as a sentence. */
export function describeChanges(changes: string[]): string {
  const more = changes.length > MOST_CHANGES ? `; and ${changes.length - MOST_CHANGES} more` : ''
  return changes.length > 0 ? `${changes.slice(0, MOST_CHANGES).join('; ')}${more}.` : ''
}
