// How the readout was trained and tested, and what its scores were held against.
import { formatCount, formatList, formatNumber, mention, type SettingWords, valueAt } from '../../base'
import { guardOf } from '../../study/folds'
import { BOOTSTRAP } from '../../study/measures'
import { playedOwnInput } from '../../study/own-input'
import type { Baseline } from '../../study/references'
import type { Study } from '../../study/schema'
import { choosesRidge, showsStandardError } from '../../study/score-columns'
import { metricsOf, scoringOf, taskKindOf } from '../../tasks/registry'
import { listDelays, type Part } from './setting-words'

const hasRecordings = ({ task }: Study) => valueAt(task, 'recordings') === 'separate'

const VALIDATION = 'a five-fold cross-validation within the training samples'

function describeBuffers({ split }: Study, { count, isUsed, isSwept }: SettingWords): string {
  const buffer = `a buffer of ${count('split.buffer', 'sample')} that was not scored`
  if (split.gap === undefined && !isSwept('split.gap'))
    return isUsed('split.buffer') ? `Each section followed ${buffer}.` : 'Neither section had a buffer.'
  const second = isUsed('split.gap')
    ? `a second one of ${count('split.gap', 'sample')}`
    : 'the training directly, with no second buffer'
  return `Training followed ${buffer}, and the test followed ${second}.`
}

const sections: Part = (study, words) => {
  const [{ task }, { count, isUsed }] = [study, words]
  if (!isUsed('split.folds'))
    return [
      `The readout was trained on ${count('split.train', 'sample')} and tested on a later section of ${count('split.test', 'sample')}.`,
      describeBuffers(study, words),
    ]
  const isFixed = !study.sweep.some(({ parameter }) => /^(split\.buffer|task\.)/.test(parameter))
  const guard = isFixed ? `${formatCount(guardOf(study))} samples` : 'the buffer and the horizon'
  const apart =
    isFixed && guardOf(study) === 0
      ? ''
      : `, less ${guard} on each side of the block, so that no delay or target reached across its edges`
  return [
    `Scores are from cross-validation with ${count('split.folds', 'fold')}${isUsed('split.buffer') ? `, after a buffer of ${count('split.buffer', 'sample')} that was not scored` : ''}.`,
    hasRecordings(study)
      ? `Each fold tested whole recordings, which were dealt in turn${'classes' in task ? ' class by class' : ''}, with a readout that was trained on the others.`
      : `Each fold tested one block of consecutive samples, with a readout that was trained on the rest${apart}.`,
    'The predictions of all folds were pooled, and then scored.',
  ]
}

const definition: Part = ({ task, split }) => {
  const where = split.folds ? 'of the pooled predictions' : 'on the test section'
  const definitions = {
    nrmse: `The NRMSE is the root mean squared error ${where}, divided by the standard deviation of the target there.`,
    nmse: `The NMSE is the mean squared error ${where}, divided by the variance of the target there.`,
    mse: `The MSE is the mean squared error ${where}${'rescale' in task ? ', in the units of the file' : ''}.`,
    correlation: `The correlation is Pearson's, ${where}${split.folds ? ', and a negative one counted as 0' : ''}.`,
  }
  const { convention } = scoringOf(task)
  return [convention && definitions[convention]]
}

export const readout: Part = (study, words) => {
  const { count, equation } = words
  const kind = taskKindOf(study.task)
  const delayed =
    study.readout.stateDelays.length > 0 &&
    `The readout also saw earlier responses, delayed by ${listDelays(study, 'readout.stateDelays', words)}.`
  if (kind.needsLoop) return [`The test section had ${count('split.test', 'sample')}.`]
  if (kind.isUntrained)
    return [
      delayed,
      `The first section had ${count('split.train', 'sample')}, and the second ${count('split.test', 'sample')}.`,
    ]
  return [
    `A linear readout of the responses and a constant was trained by ridge regression [@hoerl1970], with the penalty ${choosesRidge(study) ? '$λ$' : equation('readout.ridge')}. The constant was penalised too, and $λ$ was not scaled by the number of samples.`,
    choosesRidge(study) &&
      `In each training, $λ$ was the power of ten from $10⁻⁸$ to $10⁴$ with the least error in ${VALIDATION}. No test sample played a part in that.`,
    delayed,
    ...sections(study, words),
    ...definition(study, words),
  ]
}

export const search: Part = ({ search: { pick, validation, metric }, task, split }) => {
  if (pick === 'nothing') return []
  const { label } = metricsOf(task).find(({ id }) => id === metric) ?? scoringOf(task).headline
  const [picked, share] = [
    pick === 'mask' ? 'single mask and the settings with the best' : 'settings with the best median',
    formatNumber(100 * validation),
  ]
  return [
    split.folds
      ? `We picked the ${picked} ${mention(label)} on the last ${share}% of the first ${formatCount(split.train)} samples after the buffer, with the readout fitted to those before. No fold was tested on that stretch.`
      : `We picked the ${picked} ${mention(label)} on the last ${share}% of the training section, with the readout fitted to the rest. The test section played no part in the pick, and its scores come from training on the whole training section.`,
  ]
}

const UNTUNED: Record<Exclude<Baseline, 'history'>, string> = {
  linear: 'the linear device $I = V$',
  'no-hysteresis': 'the mean of the rising and falling sides of the major loop',
  persistence: 'the forecast that the target stays as it is',
  nvar: 'a nonlinear vector autoregression [@gauthier2021] with as many features',
  esn: 'an echo state network [@jaeger2001] with as many features (tanh units with 10 links each, spectral radius 0.9)',
}

export const baselines: Part = (study, { count, isUsed }) => {
  const nameOf = (name: keyof typeof UNTUNED) =>
    name === 'linear' && playedOwnInput(study) ? 'a readout of the input alone' : UNTUNED[name]
  const names = study.baselines.filter((name) => name !== 'history').map(nameOf)
  return [
    names.length > 0 &&
      `For comparison we scored ${formatList(names)}. ${names.length > 1 ? 'These' : 'It'} had the same data, and no tuning${choosesRidge(study) ? ' beyond that of $λ$' : ''}.`,
    study.baselines.includes('history') &&
      `As a baseline that is linear but has memory, we fitted the targets by least squares to the ${isUsed('historyLength') ? `last ${count('historyLength', 'input')}` : `most recent inputs, whose number was chosen by ${VALIDATION}`}. It was tested on the same samples.`,
  ]
}

export const standardError: Part = (study) => {
  const { resamples, fewestBlocks, mostBlocks } = BOOTSTRAP
  const stretches = `${fewestBlocks} to ${mostBlocks} blocks of consecutive test samples`
  const blocks = taskKindOf(study.task).decidesByRecording?.(study.task)
    ? 'the test recordings'
    : hasRecordings(study)
      ? `the tested recordings (or with fewer than ${fewestBlocks}, of ${stretches})`
      : stretches
  return [
    showsStandardError(study) &&
      `The standard error of a score is from a block bootstrap, with ${resamples} resamples of ${blocks}. The readout was not trained anew for those, and the error does not cover the differences between devices.`,
  ]
}
