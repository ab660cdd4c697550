import { extentOf, lengthOf, refuse } from '../base'
import { namesOf, requireTable } from '../data/file-settings'
import { numericColumns } from '../data/table'
import { averageSteps, readResponses, refuseLength, stepsPerSample, type Recorded } from '../devices/recorded'
import type { Fitter } from './fitter'

/** More rows than this share beyond the drive's end suggest that the recording is of another drive. */
const SURPLUS = 0.05

/** Finds the columns, layout, rate and scale of a recording, where the user has not given them. */
export const fitRecordedSettings: Fitter<Recorded>['fitSettings'] = (use, isGiven, data) => {
  const table = requireTable(data, 'device.file')
  const numeric = numericColumns(table)
  // A column of time or of the drive, taken for a response, would flatter the device.
  if (!use.device.responses && numeric.length !== 1 && numeric.length !== use.input.maskLength)
    refuse(
      'device.responses',
      `The file has ${numeric.length} columns of numbers. Choose those that are responses.`,
    )
  const responses = namesOf(table, use.device.responses ?? numeric, 'device.responses')
  const layout = isGiven('device.layout') ? use.device.layout : responses.length === 1 ? 'trace' : 'states'
  const device = { ...use.device, responses, layout }
  const columns = readResponses(device, table)
  if (!isGiven('device.rowsPerStep')) {
    const perStep = columns[0].length / (lengthOf(use.split) * stepsPerSample({ ...use, device }))
    const isOwnRows = perStep >= 1 && perStep <= 1 + SURPLUS
    if (!isOwnRows && perStep > 1 && !(layout === 'trace' && Number.isInteger(perStep)))
      refuseLength(
        { ...use, device },
        table,
        columns[0].length,
        'Check that it answers this drive, then set device.rowsPerStep. Rows past the end are then ignored.',
      )
    device.rowsPerStep = Math.max(1, Math.floor(perStep))
  }
  if (!isGiven('device.scale') && device.settlingRows < device.rowsPerStep) {
    const largest = Math.max(
      ...extentOf(averageSteps({ ...use, device: { ...device, scale: 1 } }, table)).map(Math.abs),
    )
    device.scale = Number(`1e${3 * Math.round(Math.log10(largest || 1) / 3)}`)
  }
  return { device }
}
