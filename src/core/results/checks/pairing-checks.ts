// Checks that the rows of a recording belong to those of the user's own input, where they were taken as they stand.
import { correlation, counting, formatCount } from '../../base'
import { printable } from '../../data/wording'
import { rowsPerSampleOf } from '../../devices/recorded-responses'
import { recordedOf } from '../../devices/registry'
import { rowsInWords } from '../../devices/timing'
import { isRowByRow, playedOwnInput, rowCountOf } from '../../study/own-input'
import type { Check, Subject } from './check'
import { readColumns, readInput } from './recorded-columns'
import { isRandom } from './repeats'

/** The inputs past the last sample of the recording. Negative if it has more samples than there are inputs. */
function countSpareInputs({ study, series }: Subject): number {
  const [device, { task, device: table }] = [recordedOf(study.device), series?.data ?? {}]
  if (!device?.readingsPerSample || device.runs || !task || !table || isRowByRow(series!.data)) return 0
  return rowCountOf(task) - Math.floor((rowCountOf(table) - (device.start ?? 0)) / rowsPerSampleOf(device))
}

export const unequalLengths: Check = (subject) => {
  const [spare, { task, device }] = [countSpareInputs(subject), subject.series?.data ?? {}]
  // A recorder may well run on, but a file to spare is one too many.
  if (!task || spare === 0 || (spare < 0 && !device?.files)) return []
  return `${printable(task.fileName)} has ${formatCount(rowCountOf(task))} inputs, and the recording has ${formatCount(rowCountOf(task) - spare)} samples. They are paired from the first on. If a sample or an input is missing before the end, every later pair is wrong.`
}

/** So many responses are tried at so many lags. Among those, chance alone stays below these deviations. */
const LAGS = { responses: 32, most: 100, deviations: 5.5 }
/** More than an input that counts as random can owe to its own past. */
const FORESIGHT = 0.5

/** Only a random input shows which of its samples a response answers. */
export const doubtfulPairing: Check = (subject) => {
  const { study, series } = subject
  const device = recordedOf(study.device)
  if (!device || device.alignment || !series || !playedOwnInput(study)) return []
  const u = readInput(subject)
  if (!isRandom(u)) return []
  const all = readColumns(subject).flatMap(({ steps }) => steps)
  const some = all.filter((_, j) => j % Math.ceil(all.length / LAGS.responses) === 0)
  const strengthAt = (lag: number, input = u) =>
    Math.max(
      ...some.map((own) =>
        Math.abs(lag < 0 ? correlation(input.subarray(-lag), own) : correlation(own.subarray(lag), input)),
      ),
    )
  const [chance, reach] = [LAGS.deviations / Math.sqrt(u.length), Math.min(LAGS.most, u.length >> 2)]
  const inRows = (lag: number) => rowsInWords(Math.abs(lag) * rowsPerSampleOf(device))
  const startAt = (lag: number) => (device.start ?? 0) + lag * rowsPerSampleOf(device)

  // Scripts often save the responses without those of their washout.
  const spare = countSpareInputs(subject)
  const early = [...(spare > reach && spare < u.length / 2 ? [-spare] : []), ...counting(-reach, -1)].find(
    (lag) => strengthAt(lag) > Math.max(FORESIGHT, chance),
  )
  if (early !== undefined) {
    const remedy = isRowByRow(series.data)
      ? `Set device.start to ${startAt(early)}, or mend the file`
      : `Leave out the first ${formatCount(-early)} inputs, with the import setting "firstLine" of the task`
    return `A response follows the input of ${inRows(early)} later, which no device can. The rows are shifted, so memory is lost, and a forecast sees its answer. ${remedy}.`
  }
  const lag = counting(0, reach).find((own) => strengthAt(own) > chance)
  if (lag === undefined)
    return (
      chance < FORESIGHT &&
      strengthAt(0, u.map(Math.abs)) < chance &&
      'No response is correlated with the input or its size, at any lag. The input may be that of another run, or a sample may take several rows. Check task.input and device.readingsPerSample.'
    )
  // A device may well be that late. That is in doubt only if the recording has rows to spare.
  const hasRoom = device.readingsPerSample ? spare < 0 : !isRowByRow(series.data) && !device.runs
  return (
    lag > 0 &&
    hasRoom &&
    `No response follows the input until ${inRows(lag)} later. That delay is scored as the device's memory. If instead the recorder started early, set device.start to ${startAt(lag)}.`
  )
}
