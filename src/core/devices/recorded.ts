import { z } from 'zod'
import { choiceSetting, formatCount, integerSetting, lengthOf, limits, numberSetting, refuse } from '../base'
import { columnsSetting, fileSetting, requireTable } from '../data/file-settings'
import { importSettingsSchema } from '../data/import-settings'
import { columnIndex, usedColumns, type DataTable } from '../data/table'
import { printable } from '../data/wording'
import { defineDevice, type DeviceUse } from './device-kind'

const schema = z.strictObject({
  kind: z.literal('recorded'),
  file: fileSetting(
    'Response file',
    'What the hardware answered. Its first row must belong to the first step of the drive.',
  ).required,
  import: importSettingsSchema.optional(),
  responses: columnsSetting('Responses', 'The columns that the readout sees.', limits.features),
  layout: choiceSetting(['trace', 'states'], {
    label: 'Layout',
    help: 'A trace has a row for each mask step. A state matrix has a row for each sample.',
  }),
  rowsPerStep: integerSetting(1, {
    label: 'Rows per step',
    help: 'For a recorder that ran faster than the drive. They are averaged.',
    min: 1,
    max: 100_000,
  }),
  settlingRows: integerSetting(0, {
    label: 'Settling rows',
    help: 'Left out at the start of each step.',
    min: 0,
    max: 100_000,
  }),
  scale: numberSetting(1, {
    label: 'Scale',
    help: 'Divides the responses. By default the power of 1,000 that brings them near 1.',
    min: 1e-300,
  }),
})

export type Recorded = z.output<typeof schema>

export const stepsPerSample = ({ device, input }: DeviceUse<Recorded>) =>
  device.layout === 'trace' ? input.maskLength : 1

export function readResponses(
  { responses = [], import: settings }: Recorded,
  table: DataTable,
): Float64Array[] {
  const startsWithGap = responses.some((column) =>
    Number.isNaN(table.values[columnIndex(table, column, 'device.responses')][0]),
  )
  if (settings?.gaps === 'trim' || (settings?.gaps && startsWithGap))
    refuse(
      'device.file',
      'Dropping rows would shift the responses against the drive. Interpolate the gaps, and start at a row that has none.',
    )
  return usedColumns(table, responses, settings?.gaps, 'device.file')
}

export function refuseLength(use: DeviceUse<Recorded>, table: DataTable, rows: number, fix: string): never {
  const { split, device } = use
  const parts = [
    `${formatCount(lengthOf(split))} samples`,
    ...(device.layout === 'trace' ? [`${stepsPerSample(use)} mask steps`] : []),
    ...(device.rowsPerStep > 1 ? [`${device.rowsPerStep} rows`] : []),
  ]
  refuse(
    'device.file',
    `${printable(table.fileName)} has ${formatCount(rows)} rows, and this study's drive needs ${parts.join(' × ')}. ${fix}`,
  )
}

/** The state matrix: each mask step's rows, averaged and scaled. */
export function averageSteps(use: DeviceUse<Recorded>, data?: DataTable): Float64Array {
  const table = requireTable(data, 'device.file')
  const { rowsPerStep, settlingRows, scale } = use.device
  const columns = readResponses(use.device, table)
  const steps = lengthOf(use.split) * stepsPerSample(use)
  if (columns[0].length < steps * rowsPerStep)
    refuseLength(use, table, columns[0].length, 'Check the layout, or record the whole drive.')
  const states = new Float64Array(steps * columns.length)
  columns.forEach((values, c) => {
    for (let step = 0; step < steps; step++) {
      let sum = 0
      for (let row = settlingRows; row < rowsPerStep; row++) sum += values[step * rowsPerStep + row]
      states[step * columns.length + c] = sum / (rowsPerStep - settlingRows) / scale
    }
  })
  return states
}

export const recorded = defineDevice({
  schema,
  label: 'Recorded responses',
  help: "What your hardware answered to this study's drive. Nothing is simulated.",
  defaults: {
    realisations: 1,
    'device.layout': undefined,
    'device.rowsPerStep': undefined,
    'device.scale': undefined,
  },

  findProblems: ({ settlingRows, rowsPerStep }) =>
    settlingRows < rowsPerStep
      ? []
      : [{ path: 'device.settlingRows', message: `A step has only ${rowsPerStep} rows. Leave out fewer.` }],

  recording: {
    width: (use) => stepsPerSample(use) * (use.device.responses?.length ?? 0),
    readStates: averageSteps,
  },
})
