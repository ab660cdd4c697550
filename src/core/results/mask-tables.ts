import { counting, InputError, limits } from '../base'
import { deviceKindOf } from '../devices/registry'
import type { SingleMask } from '../engine/single-mask'
import { drawMask, drawMasking, driveAt } from '../study/masking'
import type { Study } from '../study/schema'
import { stepsOf, widthOf } from '../study/shape'
import { forecastInFileUnits, writtenTimesOf } from '../tasks/file-origin'
import { listSamples } from '../tasks/folds'
import { idsOf } from '../tasks/metric'
import { metricsOf, taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import { csvPieces } from './csv'
import { listMaskTables, type MaskTable } from './mask-table-titles'
import type { TableValue } from './tables'
import { confusionTable, forecastTable, spectraTable } from './task-tables'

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
export function driveCsv(study: Study, { inputs }: Series, realisation: number, hold = 1): Iterable<string> {
  const maskings = Array.from({ length: study.network.nodes }, (_, node) =>
    drawMasking(study, realisation, node),
  )
  const steps = stepsOf(study)
  if (inputs[0].length * steps * maskings.length > limits.exportedValues)
    throw new InputError(
      `The drive has over ${limits.exportedValues / 1e6} million values. Use shorter sections or a shorter mask.`,
    )
  function* rows() {
    for (let k = 0; k < inputs[0].length; k++)
      for (let m = 0; m < steps; m++) {
        const row = [k, m, ...maskings.map((masking) => driveAt(masking, inputs, k, m) + study.input.offset)]
        for (let point = 0; point < hold; point++) yield row
      }
  }
  return csvPieces({ columns: ['sample', 'step', ...perNode(study, ['drive'])], rows: rows() })
}

const inputNames = ({ series }: SingleMask) => series.inputs.map((_, i) => `input${i + 1}`)

function perTarget({ study: { task } }: SingleMask, prefix: string): string[] {
  return taskKindOf(task)
    .targetNames(task)
    .map((name) => `${prefix}:${name}`)
}

const ROWS_AT_ONCE = 96

function* stateRows(single: SingleMask): Generator<TableValue[]> {
  for (const { first, count, omitted, name } of single.namedSections())
    for (let done = 0; done < count; done += ROWS_AT_ONCE) {
      const rows: TableValue[][] = []
      const part = { first: first + done, count: Math.min(ROWS_AT_ONCE, count - done), omitted }
      single.rows.forEachRow(part, (row, sample) => rows.push([sample, name, ...row]))
      yield* rows
    }
}

function* sampleRows(single: SingleMask): Generator<TableValue[]> {
  const known = [...single.series.inputs, ...single.targets]
  for (const section of single.namedSections()) {
    const predictions = single.predict(section)
    for (let k = 0, sample = section.first; k < section.count; k++, sample++)
      if (!(section.omitted ?? single.series.omitted)?.[sample])
        yield [
          sample,
          section.name,
          ...known.map((values) => values[sample]),
          ...predictions.map((values) => values[k]),
        ]
  }
}

/** The held-out samples alone. A sample and its time are those that are predicted. */
function predictionsCsv(single: SingleMask): Iterable<string> {
  const { series } = single
  const written = writtenTimesOf(series.origin!)
  function* rows(): Generator<TableValue[]> {
    for (const section of single.namedSections().filter(({ name }) => name !== 'train')) {
      const { firstSample, targets, predictions } = forecastInFileUnits(
        series.origin!,
        section.first,
        single.predict(section),
      )
      for (const sample of listSamples(section, series)) {
        const k = sample - section.first
        const time = written ? [written[firstSample + k]] : []
        yield [
          firstSample + k,
          section.name,
          ...time,
          ...[...targets, ...predictions].map((values) => values[k]),
        ]
      }
    }
  }
  const names = [...perTarget(single, 'truth'), ...perTarget(single, 'prediction')]
  // Folds of whole recordings take turns along the file.
  const inOrder = [...rows()].sort(([a], [b]) => Number(a) - Number(b))
  return csvPieces({ columns: ['sample', 'section', ...(written ? ['time'] : []), ...names], rows: inOrder })
}

const writers: Record<MaskTable, (single: SingleMask) => Iterable<string>> = {
  mask(single) {
    const { study, realisation } = single
    const mask = Array.from({ length: study.network.nodes }, (_, node) =>
      drawMask(study, realisation, node),
    ).flat()
    const rows = counting(0, stepsOf(study) - 1).map((m) => [m, ...mask.map((row) => row[m])])
    return csvPieces({ columns: ['step', ...perNode(study, inputNames(single))], rows })
  },
  drive: ({ study, series, realisation }) => driveCsv(study, series, realisation),
  states: (single) =>
    csvPieces({ columns: ['sample', 'section', ...featureNames(single)], rows: stateRows(single) }),
  predictions: predictionsCsv,
  samples(single) {
    const names = [...inputNames(single), ...perTarget(single, 'target'), ...perTarget(single, 'prediction')]
    return csvPieces({ columns: ['sample', 'section', ...names], rows: sampleRows(single) })
  },
  weights(single) {
    const weights = single.weights()
    const rows = featureNames(single).map((name, j) => [name, ...weights.map((vector) => vector[j])])
    return csvPieces({ columns: ['feature', ...perTarget(single, 'weight')], rows })
  },
  folds(single) {
    const ids = idsOf(metricsOf(single.study.task))
    const rows = single
      .scoreFolds()
      .map(({ ridge, scores }, f) => [f + 1, ridge, ...ids.map((_, m) => scores?.[m] ?? null)])
    return csvPieces({ columns: ['fold', 'ridge', ...ids], rows })
  },
  forecast: (single) => csvPieces(forecastTable(single.evaluate().freeRun!)),
  confusion: (single) => csvPieces(confusionTable(single.evaluate().confusion!)),
  spectra: (single) => csvPieces(spectraTable(single.evaluate().spectra!)),
}

export function maskTableCsv(single: SingleMask, table: MaskTable): Iterable<string> {
  const tables = listMaskTables(single.study)
  if (!tables.includes(table))
    throw new InputError(
      `This ${table === 'folds' ? 'study' : 'task'} has no ${table} table. Choose from ${tables.join(', ')}.`,
    )
  return writers[table](single)
}
