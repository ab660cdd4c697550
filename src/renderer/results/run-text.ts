import type { Progress, RunInfo } from '../../core/api'
import { formatCount, isRecord } from '../../core/base'
import { textOf } from '../form/number-text'

export function timeText(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}

export function runLabel(
  { createdAt, state, title }: RunInfo & { title: string },
  isOutdated: boolean,
): string {
  return [title, state, ...(isOutdated ? ['other settings'] : []), timeText(createdAt)].join(' · ')
}

export function durationText(seconds: number): string {
  if (seconds < 90) return `${seconds < 1 ? Math.max(0.1, +seconds.toFixed(1)) : Math.round(seconds)} s`
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`
}

export function progressText(progress?: Progress): string {
  if (!progress) return 'Starting…'
  const { done, total, secondsLeft, isWaiting } = progress
  const left = secondsLeft === undefined ? '' : ` · about ${durationText(Math.max(1, secondsLeft))} left`
  return `${formatCount(done)} of ${formatCount(total)} trainings${isWaiting ? ' · waiting in the queue' : left}`
}

/** A setting's value, or the axis that sweeps it. */
export function settingText(value: unknown): string {
  if (!isRecord(value) || !('parameter' in value)) return value === undefined ? '–' : textOf(value) || 'none'
  const { from, to, steps, values, scale } = value
  const range = values ? textOf(values) : `${textOf(from)} to ${textOf(to)} in ${textOf(steps)} steps`
  return `swept: ${range}${scale === 'log' ? ', logarithmic' : ''}`
}
