import { formatCount, refuse } from '../base'
import { isNamedAsInput } from '../data/quantities'
import { printable, quoted } from '../data/wording'
import { followsMask } from '../devices/recorded-settings'
import { describeShortfall } from '../devices/recorded-states'
import { rowOfStep, rowsNeeded, type Timing } from '../devices/timing'
import type { Channel } from './channel'
import { fitEdges } from './edges'
import { isAnswer, isSure, measureMatch } from './match'
import { answersOtherMask, chooseChannel, judgeTiming, PROMPT_MATCH, type Recording } from './recording'
import { CONVINCING, findOpening, followDrive, type Lock } from './tracking'

/** A file may be longer than the drive by this share, and still be taken to start with it where nothing says otherwise. */
const SURPLUS = 0.05

/** The timing of a recording that holds the drive and little else. */
function plainTiming({ rows, steps }: Recording, nominalRate?: number): Timing | undefined {
  const rowsPerStep = nominalRate ?? Math.max(1, Math.floor(rows / steps))
  const timing = { start: 0, rowsPerStep }
  return rows >= rowsNeeded(timing, steps) && rows <= (1 + SURPLUS) * rowsPerStep * steps ? timing : undefined
}

function search({ channels }: Recording, nominalRate?: number): Timing {
  const locked: (Channel & { lock: Lock })[] = []
  for (const channel of channels) {
    const lock = findOpening(channel, nominalRate)
    locked.push({ ...channel, lock })
    if (lock.strength >= CONVINCING) break
  }
  const { lock, ...channel } = chooseChannel(locked, ({ lock }) => lock.strength)
  const rough = followDrive(channel, lock)
  // With a smooth input, the opening alone can match some whole samples off.
  const { bestShift } = measureMatch(channel, rough)
  if (bestShift === 0) return fitEdges(channel, rough)
  const start = rowOfStep(rough, bestShift, channel.waveform.length)
  const { rowsPerStep } = rough.drift ? lock.timing : rough
  return fitEdges(channel, followDrive(channel, { ...lock, timing: { start, rowsPerStep } }))
}

/** A rate this near one row for each sample is that. */
const SAME_RATE = 0.01

/**
 * Nodes that answer late look just like a recorder that started early. Only the drive's own channel, or the pattern of a
 * mask, tells them apart. So without those, a lag that the study could score as memory stays in the recording.
 */
function couldBeMemory(
  { use }: Recording,
  { start, rowsPerStep }: Timing,
  { column, isResponse }: Channel,
): boolean {
  const isDrive = use.device.drive !== undefined || (!isResponse && isNamedAsInput(column))
  const isWithinBuffer = start > -0.5 && start < use.split.buffer + 0.5
  const isMasked = followsMask(use) && use.input.maskLength > 1
  return !isDrive && !isMasked && isWithinBuffer && Math.abs(rowsPerStep - 1) < SAME_RATE
}

/**
 * Where the drive lies in a recording. The search tries rates, finds the drive's opening by correlation, follows it
 * block by block, and fits the edges of the steps. Refuses a recording that does not answer the drive, or not all of it.
 */
export function findTiming(
  recording: Recording,
  nominalRate: number | undefined,
  isOwnInput: boolean,
): Timing {
  const { use, table, rows, steps } = recording
  const refuseFile = (cause: string) => refuse('device.file', `${printable(table.fileName)} ${cause}`)
  const isTrace = use.device.layout === 'trace'
  const plain = plainTiming(recording, nominalRate)
  const asItIs = plain && judgeTiming(recording, plain)
  const isRowPerStep = plain?.rowsPerStep === 1 && (rows === steps || !isTrace)
  if (isRowPerStep && asItIs && isSure(asItIs) && asItIs.lapse === undefined) return plain

  const found = search(recording, nominalRate)
  const judged = judgeTiming(recording, found)
  const shortfall = describeShortfall(use, found, rows)
  if (isAnswer(judged) && couldBeMemory(recording, found, judged.channel)) return { start: 0, rowsPerStep: 1 }
  if (plain && asItIs) {
    if (answersOtherMask(recording, plain, asItIs.channel, judged)) return plain
    const isTrusted = isTrace
      ? isSure(judged) || (judged.match > asItIs.match && !shortfall)
      : isSure(judged) && judged.match >= PROMPT_MATCH && !shortfall
    if (!isTrusted && (isAnswer(asItIs) || (!isTrace && isAnswer(judged)))) return plain
  }
  if (isAnswer(judged)) return shortfall ? refuseFile(shortfall) : found

  const tooShort = describeShortfall(use, { start: 0, rowsPerStep: nominalRate ?? 1 }, rows)
  return refuseFile(
    tooShort ??
      (isOwnInput
        ? `has ${formatCount(rows)} rows for ${formatCount(steps)} inputs, and does not show which belong together. Give the rows before the first input as device.start, and those of each sample as device.readingsPerSample.`
        : `does not answer this study's drive: at no lag and no rate does ${quoted(judged.channel.column)} follow it. It may have been recorded with another seed, task, mask or split, or this may be the wrong column. Use the study that the drive was exported from. To score it all the same, give device.start and device.rowsPerStep.`),
  )
}
