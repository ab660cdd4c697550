// Reasons not to trust the timing that a recording is read with, whether it was found or given.
import { applicable, formatCount, formatNumber, regressionLine } from '../base'
import { quoted } from '../data/wording'
import { timingOf } from '../devices/recorded-settings'
import { averageSteps, rowOfStep, rowsInWords, type Timing } from '../devices/timing'
import type { Channel } from './channel'
import { fitEdges } from './edges'
import { isAnswer, isSure, type Match } from './match'
import { answersOtherMask, judgeTiming, PROMPT_MATCH, type Recording } from './recording'

/** A timing is off if the edges lie this far from where they fit best. */
const OFF = { rows: 0.75, steps: 0.05 }
/** The share of the step before that the recorded drive may keep. */
const SETTLED = 0.02
/** With fewer rows per step, a wandering clock leaves no row that is safely within its step. */
const FEWEST_ROWS_WITH_DRIFT = 3

const REMEDY = 'Remove device.start to have it found.'

function doubtOfStart(recording: Recording, timing: Timing, judged: Match & { channel: Channel }) {
  const { use, rows, steps } = recording
  const { match, rival, rivalShift, bestShift, channel } = judged
  const isTrace = use.device.layout === 'trace'
  const other = +(timing.start + (bestShift || rivalShift) * timing.rowsPerStep).toFixed(2)
  if (answersOtherMask(recording, timing, channel, judged))
    return "The recording answers this study's inputs through another mask, or else is shifted by part of a sample, so its lag cannot be vouched for. Give the mask that was played as input.mask, and leave device.start open."
  if (!isAnswer({ ...judged, match: Math.max(match, rival) }))
    return `With this lag and rate the recording does not answer the drive, so the scores mean little. ${REMEDY}`
  if (bestShift !== 0 && (isTrace || rival >= PROMPT_MATCH || !isAnswer(judged)))
    return `The recording matches the drive better at a lag of ${rowsInWords(other)}. Unless the device itself is that late, the shift is scored as memory or as foresight. Set device.start to ${other}, and record past the drive's end.`
  const hasRoom = rows > timing.rowsPerStep * steps || timing.start !== 0
  if (!isSure(judged) && hasRoom)
    return `The lag is uncertain: the recording matches the drive almost as well at ${rowsInWords(other)}. Record the drive on a second channel, or check the overlay and give device.start.`
  const best = fitEdges(channel, timing)
  const distance = Math.max(
    ...[0, steps].map((step) => Math.abs(rowOfStep(best, step, steps) - rowOfStep(timing, step, steps))),
  )
  if (distance > Math.max(OFF.rows, OFF.steps * timing.rowsPerStep))
    return `The edges of the steps lie up to ${rowsInWords(+distance.toPrecision(2))} from where this lag and rate put them, so neighbouring steps are mixed. ${REMEDY}`
}

/** How much of the step before is left in a channel, as a share of the present step. */
function measureCarryOver({ values, waveform, settlingRows }: Channel, timing: Timing): number {
  const seen = averageSteps(values, timing, waveform.length, { settlingRows }).subarray(1)
  const [present, previous] = [waveform.subarray(1), waveform.subarray(0, -1)]
  const { slope } = regressionLine(present, previous)
  const news = previous.map((value, j) => value - slope * present[j])
  return regressionLine(news, seen).slope / regressionLine(present, seen).slope
}

export function findTimingDoubts(recording: Recording): string[] {
  const { device } = recording.use
  const timing = timingOf(device)
  const judged = judgeTiming(recording, timing)
  const ofStart = doubtOfStart(recording, timing, judged)
  if (ofStart) return [ofStart]
  const { channel, lapse } = judged
  const carryOver = channel.isResponse ? 0 : measureCarryOver(channel, timing)
  return applicable([
    lapse !== undefined &&
      `From about sample ${formatCount(lapse)} the recording follows the drive less well than elsewhere. The generator may have looped or paused, or the recorder lost rows. Check the overlay, and record again.`,
    timing.drift &&
      timing.rowsPerStep < FEWEST_ROWS_WITH_DRIFT &&
      `The clock wanders, and with so few rows per step some land in the wrong step. Record ${FEWEST_ROWS_WITH_DRIFT} or more rows per step, or share one clock.`,
    Math.abs(carryOver) > SETTLED &&
      `The drive in ${quoted(channel.column)} has not settled: each step keeps ${formatNumber(100 * Math.abs(carryOver), 2)}% of the one before, which is scored as the device's memory. Raise device.settlingRows, or hold each step longer.`,
  ])
}
