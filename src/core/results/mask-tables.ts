import { InputError, limits, sectionsOf } from '../base'
import { deviceKindOf } from '../devices/registry'
import { drawMask, drawMasking, driveAt } from '../engine/masking'
import type { SingleMask } from '../engine/single-mask'
import type { Study } from '../study/schema'
import { stepsOf, widthOf } from '../study/shape'
import { taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import { NumberCsv } from './csv'
import type { MaskTable } from './mask-table-titles'

function featureNames({ study }: SingleMask): string[] {
  const { device, network, readout } = study
  const name = (j: number) => {
    if (deviceKindOf(device).recording) return `response${j}`
    return network.nodes === 1
      ? `step${j}`
      : `node${Math.floor(j / stepsOf(study))}_step${j % stepsOf(study)}`
  }
  const names = Array.from({ length: widthOf(study) }, (_, j) => name(j))
  return [
    ...names,
    ...readout.stateDelays.flatMap((delay) => names.map((own) => `${own}_delay${delay}`)),
    'bias',
  ]
}

const perNode = ({ network }: Study, names: string[]) =>
  network.nodes === 1
    ? names
    : Array.from({ length: network.nodes }, (_, n) => names.map((name) => `node${n}_${name}`)).flat()

/** The waveform for a signal generator: every step of every sample, buffers included, without any coupling. */
export function driveCsv(study: Study, { inputs }: Series, realisation: number): NumberCsv {
  const maskings = Array.from({ length: study.network.nodes }, (_, node) =>
    drawMasking(study, realisation, node),
  )
  const steps = stepsOf(study)
  if (inputs[0].length * steps * maskings.length > limits.exportedValues)
    throw new InputError(
      `The drive has over ${limits.exportedValues / 1e6} million values. Use shorter sections or a shorter mask.`,
    )
  const csv = new NumberCsv(['sample', 'step', ...perNode(study, ['drive'])])
  for (let k = 0; k < inputs[0].length; k++)
    for (let m = 0; m < steps; m++)
      csv.add([k, m, ...maskings.map((masking) => driveAt(masking, inputs, k, m) + study.input.offset)])
  return csv
}

function namedSections({ study }: SingleMask) {
  return sectionsOf(study.split).map((section, s) => ({ ...section, name: s === 0 ? 'train' : 'test' }))
}

const inputNames = ({ series }: SingleMask) => series.inputs.map((_, i) => `input${i + 1}`)

function perTarget({ study: { task } }: SingleMask, prefix: string): string[] {
  return taskKindOf(task)
    .targetNames(task)
    .map((name) => `${prefix}:${name}`)
}

const writers: Record<MaskTable, (single: SingleMask) => NumberCsv> = {
  mask(single) {
    const { study, realisation } = single
    const mask = Array.from({ length: study.network.nodes }, (_, node) =>
      drawMask(study, realisation, node),
    ).flat()
    const csv = new NumberCsv(['step', ...perNode(study, inputNames(single))])
    for (let m = 0; m < stepsOf(study); m++) csv.add([m, ...mask.map((row) => row[m])])
    return csv
  },
  drive: ({ study, series, realisation }) => driveCsv(study, series, realisation),
  states(single) {
    const csv = new NumberCsv(['sample', 'section', ...featureNames(single)])
    for (const section of namedSections(single))
      single.forEachRow(section, (row, sample) => csv.add([sample, section.name, ...row]))
    return csv
  },
  samples(single) {
    const known = [...single.series.inputs, ...single.series.targets]
    const names = [...inputNames(single), ...perTarget(single, 'target'), ...perTarget(single, 'prediction')]
    const csv = new NumberCsv(['sample', 'section', ...names])
    for (const section of namedSections(single)) {
      const predictions = single.predict(section)
      for (let k = 0, sample = section.first; k < section.count; k++, sample++)
        csv.add([
          sample,
          section.name,
          ...known.map((values) => values[sample]),
          ...predictions.map((values) => values[k]),
        ])
    }
    return csv
  },
  weights(single) {
    const weights = single.training.weights()
    const csv = new NumberCsv(['feature', ...perTarget(single, 'weight')])
    featureNames(single).forEach((name, j) => csv.add([name, ...weights.map((vector) => vector[j])]))
    return csv
  },
}

export function maskTableCsv(single: SingleMask, table: MaskTable): Uint8Array {
  return writers[table](single).bytes()
}
