// How a waveform is laid out for a signal generator. docs/drives.md names the manuals that the formats follow.
import { z } from 'zod'
import {
  applicable,
  describeSpan,
  formatCount,
  formatNumber,
  InputError,
  limits,
  mean,
  type Range,
  width,
  withUnit,
} from '../base'

export const waveformFormats = {
  column: { label: 'One value a line', ending: 'txt' },
  normalised: { label: 'One value a line, within ±1', ending: 'txt' },
  timed: { label: 'Time and value', ending: 'csv' },
  table: { label: 'A table with names', ending: 'csv' },
}
type WaveformFormat = keyof typeof waveformFormats

const MOST_HELD = 100_000

function count(name: string, most: number) {
  const error = `${name} must be a whole number from 1 to ${formatCount(most)}.`
  return z.int({ error }).min(1, { error }).max(most, { error })
}

export const playbackSchema = z.object({
  format: z.enum(Object.keys(waveformFormats) as WaveformFormat[]).default('table'),
  /** The most that the generator's memory holds. */
  points: count('The number of points', 2 ** 40).optional(),
  /** Points for each step. */
  hold: count('The hold', MOST_HELD).default(1),
  /** Points a second. */
  rate: z.number({ error: 'The rate must be a number of points a second, above 0.' }).min(1e-9).optional(),
})
export type Playback = z.output<typeof playbackSchema>

/** Settings as a user typed them. */
export function parsePlayback(typed: object): Playback {
  const { data, error } = playbackSchema.safeParse(typed)
  if (data) return data
  throw new InputError(error.issues[0].message)
}

export function requirePlayable(steps: number, { format, hold, rate }: Playback): void {
  if (format === 'timed' && !rate)
    throw new InputError('A file with times needs a rate. Give the points a second.')
  if (steps * hold > limits.exportedValues)
    throw new InputError(
      `The drive has over ${limits.exportedValues / 1e6} million values. Allow fewer points, or use a shorter hold.`,
    )
}

const TIME_UNITS = { h: 3600, min: 60, s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9 }

export function formatSeconds(seconds: number): string {
  // 90 s reads better than 1.5 min.
  const [unit, size] = Object.entries(TIME_UNITS).find(
    ([, size]) => seconds >= (size > 1 ? 2 : 1) * size,
  ) ?? ['s', 1]
  return withUnit(seconds / size, unit, 3)
}

/** The generator's settings for a normalised file. */
export function describeAmplitude(range: Range, unit?: string): string {
  const [whole, half, middle] = [width(range), width(range) / 2, mean(range)].map((v) => withUnit(v, unit, 6))
  return `Set the amplitude to ${whole} peak to peak, which is ${half} peak, and the offset to ${middle}.`
}

/** What to know before playing so many steps over this range. */
export function describePlayback(range: Range, steps: number, playback: Playback, unit?: string): string[] {
  const { format, hold, rate } = playback
  return applicable([
    `The drive spans ${describeSpan(range, unit)}.`,
    `It has ${formatCount(steps * hold)} points${hold > 1 ? `: ${formatCount(steps)} steps, each held for ${hold}` : ', one for each step'}.`,
    rate &&
      `At ${formatNumber(rate, 6)} points a second it lasts ${formatSeconds((steps * hold) / rate)}, and a step lasts ${formatSeconds(hold / rate)}.`,
    format === 'normalised' && describeAmplitude(range, unit),
  ])
}
