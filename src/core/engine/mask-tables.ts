import { NumberCsv } from '../results/csv'
import type { MaskTable } from '../results/mask-detail'
import { taskKindOf } from '../tasks/registry'
import { sectionsOfSplit } from '../tasks/series'
import { maskOf } from './masking'
import type { SingleMask } from './single-mask'

function featureNames({ study: { input, readout } }: SingleMask): string[] {
  const steps = Array.from({ length: input.maskLength }, (_, m) => `step${m}`)
  return [
    ...steps,
    ...readout.stateDelays.flatMap((delay) => steps.map((step) => `${step}_delay${delay}`)),
    'bias',
  ]
}

function sectionsOf({ study }: SingleMask) {
  return sectionsOfSplit(study.split).map((section, s) => ({ ...section, name: s === 0 ? 'train' : 'test' }))
}

const inputNames = ({ series }: SingleMask) => series.inputs.map((_, i) => `input${i + 1}`)

function perTarget({ study: { task } }: SingleMask, prefix: string): string[] {
  return taskKindOf(task)
    .targetNames(task)
    .map((name) => `${prefix}:${name}`)
}

const writers: Record<MaskTable, (single: SingleMask) => NumberCsv> = {
  mask(single) {
    const mask = maskOf(single.study, single.realisation)
    const csv = new NumberCsv(['step', ...inputNames(single)])
    mask[0].forEach((_, m) => csv.add([m, ...mask.map((row) => row[m])]))
    return csv
  },
  states(single) {
    const csv = new NumberCsv(['sample', 'section', ...featureNames(single)])
    for (const section of sectionsOf(single))
      single.forEachRow(section, (row, sample) => csv.add([sample, section.name, ...row]))
    return csv
  },
  samples(single) {
    const known = [...single.series.inputs, ...single.series.targets]
    const names = [...inputNames(single), ...perTarget(single, 'target'), ...perTarget(single, 'prediction')]
    const csv = new NumberCsv(['sample', 'section', ...names])
    const weights = single.weights()
    for (const section of sectionsOf(single)) {
      const predictions = single.predict(weights, section)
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
    const weights = single.weights()
    const csv = new NumberCsv(['feature', ...perTarget(single, 'weight')])
    featureNames(single).forEach((name, j) => csv.add([name, ...weights.map((vector) => vector[j])]))
    return csv
  },
}

export function maskTableCsv(single: SingleMask, table: MaskTable): Uint8Array {
  return writers[table](single).bytes()
}
