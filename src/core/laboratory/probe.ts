// The drive to measure first. It needs no model, and holds all that a fit can use. docs/drives.md says what each part is for.
import { z } from 'zod'
import { counting, decadeOf, formatCount, InputError, mean, numberBetween, type Range, width } from '../base'
import { streams, uniformRow } from '../base/random'
import { describePlayback, type Playback, playbackSchema, requirePlayable } from './playback'

/** `from` and `to` are the ends of the range that the sample can take. */
export const probeSchema = z.object({ from: numberBetween(), to: numberBetween(), playback: playbackSchema })
type ProbeSettings = z.output<typeof probeSchema>

/** This fits a small generator. With a recorder's lead it is also as much as the dynamic model is fitted to unthinned. */
export const USUAL_PROBE_STEPS = 7500
const FEWEST_STEPS = 800
/** More would only slow the fit. */
const MOST_STEPS = 2 ** 16
/** A slow sweep across the range takes this share of all steps, up to as many as a fit can resolve. */
const SLOW_SWEEP = { share: 1 / 41, most: 400 }
const FASTER = 4
const MAJOR_LOOPS = 3
const MOST_REVERSALS = 20
/** Shorter than a study's, and each with a mask of its own, so that a short probe still has many amplitudes and levels. */
const STEPS_PER_SAMPLE = 20
/** Multiples of the golden ratio spread evenly over [0, 1), with no trend. */
const GOLDEN = (Math.sqrt(5) - 1) / 2
/** As shares of half the range. A search for the best drive tries offsets too. */
const MASKED_PARTS = [
  { gain: 1, offset: 0 },
  { gain: 0.5, offset: 0 },
  { gain: 0.5, offset: 0.5 },
  { gain: 1, offset: 0 },
  { gain: 0.5, offset: -0.5 },
  { gain: 0.8, offset: 0 },
  { gain: 1, offset: 0 },
  { gain: 0.8, offset: 0 },
]

/** From the first corner through the others, in steps of which `across` cross from −1 to 1. The first is left out. */
function ramps(corners: number[], across: number): number[] {
  return corners.slice(1).flatMap((to, c) => {
    const steps = Math.ceil((Math.abs(to - corners[c]) * across) / 2 - 1e-9)
    return counting(1, steps).map((step) => corners[c] + ((to - corners[c]) * step) / steps)
  })
}

/** It opens by saturating the device, so that both playings start alike. */
function maskedStretch(steps: number): number[] {
  const masked = uniformRow(1, streams.probe, 0, 0, steps).map((mask, step) => {
    const { gain, offset } = MASKED_PARTS[Math.floor((step * MASKED_PARTS.length) / steps)]
    const input = ((1 + Math.floor(step / STEPS_PER_SAMPLE)) * GOLDEN) % 1
    return offset + gain * input * mask
  })
  return [-1, 1, ...masked].slice(0, steps)
}

/** On [−1, 1], from `rest` and back to it. */
function unitProbe(steps: number, rest: number): number[] {
  const slow = Math.min(SLOW_SWEEP.most, Math.floor(steps * SLOW_SWEEP.share))
  const loops = [1, ...counting(1, MAJOR_LOOPS).flatMap(() => [-1, 1])]
  const reversals = Math.min(MOST_REVERSALS, Math.floor(slow / 4))
  const sweeps = [
    rest,
    ...ramps([rest, ...loops], slow),
    ...ramps(loops, slow / FASTER),
    ...ramps([1, ...counting(1, reversals).flatMap((r) => [1 - (2 * r) / reversals, 1])], slow / 2),
  ]
  const stretch = maskedStretch(Math.floor((steps - sweeps.length - 1) / 2))
  const played = [...sweeps, ...stretch, ...stretch]
  return [...played, ...new Array<number>(steps - played.length).fill(rest)]
}

function countSteps({ points, hold }: Playback): number {
  const steps = points === undefined ? USUAL_PROBE_STEPS : Math.floor(points / hold)
  if (steps >= FEWEST_STEPS) return Math.min(steps, MOST_STEPS)
  throw new InputError(
    `The probe needs ${formatCount(FEWEST_STEPS * hold)} points or more${hold > 1 ? `, with a hold of ${hold}` : ''}. Allow more points${hold > 1 ? ', or use a shorter hold' : ''}.`,
  )
}

/** Refuses settings that make no probe. */
export function planProbe({ from, to, playback }: ProbeSettings) {
  if (from === to)
    throw new InputError(
      'The range is empty. Give the lowest and the highest drive that the sample can take.',
    )
  const range: Range = [Math.min(from, to), Math.max(from, to)]
  const steps = countSteps(playback)
  requirePlayable(steps, playback)
  return { range, steps, facts: describePlayback(range, steps, playback) }
}

export const PROBE_ADVICE =
  'Play it once. Record the time, the drive and the response in one file, with a reading at the end of each step.'

/** One value for each step. It begins and ends as near to 0 as the range allows, where a generator may leave it. */
export function probeDrive(settings: ProbeSettings): Float64Array {
  const { range, steps } = planProbe(settings)
  const [middle, half] = [mean(range), width(range) / 2]
  const within = (v: number) => Math.min(range[1], Math.max(range[0], v))
  // Rounded to a millionth of the range or so, which keeps the file short.
  const grain = Number(`1e${decadeOf(half) - 6}`)
  return Float64Array.from(unitProbe(steps, (within(0) - middle) / half), (share) =>
    Math.abs(share) === 1
      ? range[(share + 1) / 2]
      : within(+(Math.round((middle + half * share) / grain) * grain).toPrecision(15) + 0),
  )
}
