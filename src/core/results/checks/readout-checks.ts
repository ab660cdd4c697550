// Checks that the readout has enough to learn from.
import {
  extentOf,
  formatCount,
  formatNumber,
  highest,
  type Section,
  sectionsOf,
  sum,
  validationSections,
  width,
} from '../../base'
import { sweepBothWays } from '../../devices/device-model'
import { buildModel, deviceKindOf, recordedOf } from '../../devices/registry'
import { findDriveRange } from '../../engine/drive-range'
import { SeriesCache } from '../../engine/series-cache'
import { foldsOf } from '../../study/folds'
import type { Study } from '../../study/schema'
import { choosesRidge } from '../../study/score-columns'
import { widthOf } from '../../study/shape'
import { listCorners } from '../../study/sweep'
import { byRecording, listSamples } from '../../tasks/folds'
import { taskKindOf } from '../../tasks/registry'
import type { Check } from './check'

/** With fewer rows than this for each weight, the test error is mostly that of overfitting. */
const ROWS_PER_FEATURE = 2
const FEWEST_TEST_ROWS = 30

export const fewSamples: Check = ({ study, series }) => {
  const kind = taskKindOf(study.task)
  if (kind.needsLoop) return []
  const corners = listCorners(study).map((at) => {
    const own = at.split.folds || kind.omitsSamples?.(at.task) ? series?.load(at) : undefined
    const rowsOf = (section: Section) => (own ? listSamples(section, own).length : section.count)
    const folds = own ? foldsOf(at, own) : [sectionsOf(at.split)]
    const trained = folds.map(([train]) => train)
    if (at.search.pick !== 'nothing') trained.push(validationSections(at.split, at.search.validation)[0])
    const decisionsIn = (test: Section) =>
      own && kind.decidesByRecording?.(at.task)
        ? byRecording(listSamples(test, own), own).length
        : rowsOf(test)
    return {
      features: widthOf(at) * (1 + at.readout.stateDelays.length) + 1,
      train: Math.min(...trained.map(rowsOf)),
      test: sum(folds.map(([, test]) => decisionsIn(test))),
    }
  })
  const { train, features } = highest(corners, (at) => at.features / at.train)
  const test = Math.min(...corners.map((at) => at.test))
  const tooFewStreams = `A section holds only ${formatCount(train)} streams, so no rank can reach the ${formatCount(features - 1)} features. Lengthen both sections, or shorten the streams.`
  if (kind.isUntrained) return train < features - 1 && tooFewStreams
  const isEverywhere = corners.every((at) => at.train < ROWS_PER_FEATURE * at.features)
  return [
    // A ridge that is chosen holds overfitting down.
    train < ROWS_PER_FEATURE * features &&
      !choosesRidge(study) &&
      `${isEverywhere ? 'The' : 'At one end of the sweep, the'} readout fits ${formatCount(features)} features to ${formatCount(train)} training rows, so it overfits, and the scores understate the device. Train on at least ${formatCount(ROWS_PER_FEATURE * features)} rows, or ${recordedOf(study.device) ? 'set readout.ridgeChoice to "validation"' : 'use a shorter mask or fewer delays'}.`,
    test < FEWEST_TEST_ROWS &&
      `A score from ${test} test ${kind.decidesByRecording?.(study.task) ? 'recordings' : 'rows'} is mostly chance. Test on at least ${FEWEST_TEST_ROWS}, and better some hundreds.`,
  ]
}

/** Half the range of what the readout sees. */
function findResponseSize(study: Study, series: SeriesCache): number {
  const model = buildModel(study.device, study.input.stepDuration)
  if (!model)
    return width(extentOf(deviceKindOf(study.device).recording!.readStates(study, series.data.device))) / 2
  const range = findDriveRange(study, series.load(study))
  if (!Number.isFinite(width(range))) return Infinity
  const { up, down } = sweepBothWays(model, range)
  return (
    width(extentOf([...up.responses, ...down.responses])) /
    2 /
    (model.measurement?.responseScale.halfRange ?? 1)
  )
}

/** Responses of this size or more are in fit units, and then a large ridge is the user's own choice. */
const USUAL_SIZE = 0.05
/** The ridge, as a share of a feature's sum of squares, from which the capacities of the paper's device fall by about 1%. */
const SWAMPED = 1e-6

export const ridgeSwamps: Check = ({ study, series }) => {
  if (!series || taskKindOf(study.task).isUntrained || choosesRidge(study)) return []
  const corners = listCorners(study).map((at) => ({ at, size: findResponseSize(at, series) }))
  const isSwamped = ({ at, size }: (typeof corners)[number]) =>
    size > 0 && size < USUAL_SIZE && at.readout.ridge > SWAMPED * at.split.train * size ** 2
  if (!corners.every(isSwamped)) return []
  const { at, size } = highest(corners, (corner) => corner.size)
  const ridge = (at.readout.ridge * size ** 2).toExponential(0)
  return `The responses vary by only ±${formatNumber(size, 2)}, so the ridge of ${formatNumber(at.readout.ridge)} swamps them, and the scores understate the device. Scale the responses to about 1, for example by giving µA in place of A, or set readout.ridge to ${ridge}.`
}
