// The drive that a recording really answered, which may differ from the exported one in gain, offset or pace.
import { correlation, extentOf, highest, lengthOf, median, valueAt } from '../base'
import { secondsIn } from '../data/unit-conversion'
import { readClock } from '../data/clock'
import { requireTable } from '../data/file-settings'
import type { DataTable } from '../data/table'
import { timedTable } from '../devices/recorded-states'
import { buildModel, recordedOf } from '../devices/registry'
import type { SeriesCache } from '../engine/series-cache'
import { findTimeColumn, unitOfColumn } from '../measurements/columns'
import { exportedDrive } from '../study/masking'
import { findOtherDrive } from '../study/recording-study'
import type { Study } from '../study/schema'
import { dependsOnTime, timeUnitOf } from './pace'
import { matchWaveform, modelResponses, recordedSteps } from './waveform'

/** Steps that differ in duration by less than this share are played as exported. */
const SAME_PACE = 0.05

/** By the recording's own clock, in the model's unit of time. Nothing unless both units are known. */
export function findStepDuration(drive: Study, recording: Study, table: DataTable): number | undefined {
  const [column, device] = [findTimeColumn({}, table), recordedOf(recording.device)!]
  if (!column) return undefined
  const [own, wanted] = [unitOfColumn(table, column), timeUnitOf(drive.device)].map(secondsIn)
  const times = readClock(table, table.columns.indexOf(column)).times.filter(Number.isFinite)
  // Over many rows, since a source meter's rows differ in length.
  const span = Math.ceil(times.length / 10)
  const perRow = median(times.subarray(span).map((time, row) => (time - times[row]) / span))
  const perStep = device.layout === 'trace' ? device.rowsPerStep : device.rowsPerStep / drive.input.maskLength
  return own && wanted && perRow > 0 ? +((perRow * perStep * own) / wanted).toPrecision(4) : undefined
}

/**
 * The drive's model, with the task, the sections and the readout of the recording's study. `played` has the gain and
 * the offset that a drive channel shows, unless the response speaks against them: the channel may have a divider.
 */
export function reconstructPlaying(drive: Study, recording: Study, series: SeriesCache) {
  const use = { ...recording, device: recordedOf(recording.device)! }
  const table = timedTable(use, requireTable(series.data.device, 'device.file'))
  const exported: Study = {
    ...recording,
    device: drive.device,
    input: { ...recording.input, stepDuration: drive.input.stepDuration },
    readout: { ...recording.readout, noise: drive.readout.noise, bits: drive.readout.bits },
  }
  const clocked = dependsOnTime(buildModel(drive.device)) && findStepDuration(drive, recording, table)
  const isOtherPace = clocked && Math.abs((drive.input.stepDuration ?? 0) / clocked - 1) > SAME_PACE
  const paced = { ...exported.input, ...(isOtherPace && { stepDuration: clocked }) }
  const other = findOtherDrive(recording)
  const inputs = other ? [{ ...paced, gain: other.gain, offset: other.offset }, paced] : [paced]
  const {
    split,
    input: { maskLength },
  } = recording
  const recorded = recordedSteps(use.device, table, maskLength, lengthOf(split) * maskLength)
  // Measurements with no sign had theirs restored, so the model has one.
  const hasNoSign =
    valueAt(drive, 'device.magnitude') === true && recorded !== undefined && extentOf(recorded)[0] >= 0
  const candidates = inputs.map((input) => {
    const study = { ...exported, input }
    const waveform = exportedDrive(study, series.load(study))
    const model = buildModel(study.device)?.measurement && modelResponses(study, waveform)
    return {
      played: study,
      waveform,
      match: recorded && model && matchWaveform(study, recorded, hasNoSign ? model.map(Math.abs) : model),
      likenessToDrive: recorded ? Math.abs(correlation(recorded, waveform)) : 0,
    }
  })
  // The channel is believed unless the exported drive leaves under half the error.
  const best = highest(
    candidates,
    ({ played, match }) => -(match?.error ?? 0) * (played.input === paced ? 2 : 1),
  )
  return {
    ...best,
    table,
    exported,
    recorded,
    hasNoSign,
    isOtherPace: Boolean(isOtherPace),
    isOtherDrive: best.played.input !== paced,
    isChannelScaled: other !== undefined && best.played.input === paced,
  }
}

export type Playing = ReturnType<typeof reconstructPlaying>
