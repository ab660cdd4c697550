// What hardware scored, beside what was predicted for it.
import { applicable, formatNumber, InputError, rangeInWords, withUnit } from '../base'
import { quoted } from '../data/wording'
import type { Recorded } from '../devices/recorded-settings'
import { buildModel, playedDriveOf, recordedOf } from '../devices/registry'
import type { ScoreTable } from '../engine/score-table'
import type { SeriesCache } from '../engine/series-cache'
import { AMPLITUDE_TOLERANCE } from '../recordings/played-drive'
import { describeDrive } from '../results/best-drive'
import type { Warning } from '../results/checks/check'
import { csvPieces } from '../results/csv'
import { isTooWide } from '../results/plausible-range'
import type { Study } from '../study/schema'
import type { Metric } from '../tasks/metric'
import { metricsOf } from '../tasks/registry'
import { headlineOf } from './drive-study'
import { timeUnitOf } from './pace'
import { type Playing, reconstructPlaying } from './playing'
import { NOISE_DRAWS, predictScores } from './prediction'
import { type ComparedScore, describePrediction, type Prediction } from './scores'
import { isTheDrive, type WaveformMatch } from './waveform'

export interface Comparison {
  /** `unsettled` neither confirms the prediction nor refutes it. */
  outcome: 'agrees' | 'disagrees' | 'unsettled'
  verdict: string
  /** The score that the verdict goes by. */
  headline: ComparedScore
  scores: ComparedScore[]
  doubts: string[]
  notes: string[]
  /** How the prediction was made, fit to print after the recording's methods. */
  method: string
  /** Of the column that was scored. */
  response: string
  waveform?: WaveformMatch
  /** Whether the device has been fitted to other measurements since. */
  isOutdated?: boolean
}

/** Shares of the predicted score: a near miss of the range, and a miss of a prediction that has none. */
const MISS = { near: 0.05, withNoRange: 0.1 }
/** A waveform is missed if its error passes both this, and so many times what the fit leads one to expect. */
const MISSED = { error: 0.1, factor: 3 }

const number = (value: number) => formatNumber(value, 3)

function judge(
  metric: Metric,
  score: ComparedScore,
  playing: Playing,
  response: string,
): Pick<Comparison, 'outcome' | 'verdict'> {
  const [{ measured, predicted, range, label }, { match, played }] = [score, playing]
  const unsettled = (...sentences: string[]) => ({
    outcome: 'unsettled' as const,
    verdict: sentences.join(' '),
  })
  if (isTheDrive(played, response, playing.likenessToDrive))
    return unsettled(
      "The column that was scored is the drive itself. Choose the one that holds the device's answer.",
    )
  if (!buildModel(played.device)?.measurement || Number.isNaN(predicted + measured))
    return unsettled(
      `${label}: measured ${number(measured)}. The drive's study has no model of this hardware, so no prediction is tested.`,
    )
  const both = `${label}: measured ${number(measured)}, predicted ${describePrediction(score)}${playing.isOtherDrive || playing.isOtherPace ? ' for the drive as it was played' : ''}.`
  // As they are printed, so that the verdict never contradicts its own numbers.
  const [own, low, high] = [measured, ...(range ?? [predicted, predicted])].map(
    (value) => +value.toPrecision(3),
  )
  // A capacity can be near 0, where a share of it would be no allowance.
  const miss = Math.max(low - own, own - high) / Math.max(Math.abs(predicted), +metric.isMoreBetter)
  const direction = measured > predicted === metric.isMoreBetter ? 'better' : 'worse'
  if (miss > (range ? MISS.near : MISS.withNoRange))
    return {
      outcome: 'disagrees',
      verdict: `The hardware disagrees with the prediction: it did ${direction}. ${both} Unless the recording has warnings, report the measured score.`,
    }
  if (match && match.error > Math.max(MISSED.error, MISSED.factor * match.expectedError))
    return {
      outcome: 'disagrees',
      verdict: `The hardware disagrees with the model, whose waveform misses the recording, so the scores may be alike by chance. ${both}`,
    }
  if (!range)
    return unsettled('The two scores are close, but this prediction has no range to be judged by.', both)
  if (miss > 0)
    return unsettled(`The hardware did slightly ${direction} than the plausible range allows.`, both)
  if (isTooWide(metric, range))
    return unsettled(
      'The measured score lies within the plausible range, which is too wide to confirm the model.',
      both,
    )
  return { outcome: 'agrees', verdict: `The hardware confirms the prediction. ${both}` }
}

function doubtOfChannel(device: Recorded): string {
  const { column, factor } = device.played!
  const cause =
    Math.abs(factor - 1) > AMPLITUDE_TOLERANCE
      ? `If that channel is scaled, set device.driveScale to ${number((device.driveScale ?? 1) / factor)}.`
      : 'That channel may be AC-coupled.'
  return `The response fits the exported drive far better than the one in ${quoted(column)}, so the prediction is for the exported one. ${cause}`
}

function findDoubts({ played, match, ...playing }: Playing, device: Recorded): string[] {
  return applicable([
    playing.isChannelScaled && doubtOfChannel(device),
    playing.isOtherPace &&
      `By the recording's clock a step lasted ${withUnit(played.input.stepDuration!, timeUnitOf(played.device))}, which is not the pace that the drive was exported for. The prediction is for the recorded pace.`,
    match?.otherScale &&
      `${match.otherScale} A readout does not mind, but the amplifier or the device may have changed since the measurements.`,
    playing.hasNoSign &&
      'The response was recorded without its sign. That is a nonlinearity of the instrument, which the measured score includes and the prediction does not. Record it with its sign.',
  ])
}

export function refuseSweep({ sweep }: Study): void {
  if (sweep.length > 0)
    throw new InputError(
      'One score is compared with its prediction, so the study cannot have a sweep. Leave that out.',
    )
}

/** `scores` are those of the recording's study, which has no sweep. `series` has its tables. */
export function compareRecording(drive: Study, scores: ScoreTable, series: SeriesCache): Comparison {
  const recording = scores.study
  const device = recordedOf(recording.device)!
  const playing = reconstructPlaying(drive, recording, series)
  const { played, exported, match } = playing
  const [model, metric] = [buildModel(drive.device), headlineOf(recording)]
  const averagedRows = Math.max(1, Math.floor(device.rowsPerStep) - device.settlingRows)
  const predictions = model
    ? predictScores(played, series, averagedRows)
    : metricsOf(recording.task).map(({ id, label }) => ({ metric: id, label, predicted: NaN }))
  const compared = predictions.map((prediction, m) => ({
    ...prediction,
    measured: scores.scores(0, m)[0] ?? NaN,
  }))
  const ofHeadline = <P extends Prediction>(all: P[]) => all.find((score) => score.metric === metric.id)!
  const headline = ofHeadline<ComparedScore>(compared)
  const [channel, isChanged] = [playedDriveOf(device), playing.isOtherDrive || playing.isOtherPace]
  const [{ range }, response] = [headline, String(device.responses![0])]
  return {
    ...judge(metric, headline, playing, response),
    headline,
    scores: compared,
    doubts: applicable([model?.measurement?.evidence?.verdict, ...findDoubts(playing, device)]),
    notes: applicable([
      channel?.isAsExported &&
        `The drive in ${quoted(channel.column)} has the amplitude and the offset that were exported.`,
      !channel &&
        'The recording has no channel with the drive, so its amplitude and offset could not be checked.',
      model &&
        isChanged &&
        `For the drive as it was exported, the prediction was ${describePrediction(ofHeadline(predictScores(exported, series)))}.`,
      range &&
        averagedRows > 1 &&
        `The range allows for the lower noise of the ${averagedRows} rows that are averaged in each step.`,
      match &&
        `The model's waveform misses the recording by an NRMSE of ${formatNumber(match.error, 2)}${match.expectedError > 0 ? `, where its fit leads one to expect ${formatNumber(match.expectedError, 2)}` : ''}.`,
    ]),
    method: applicable([
      model &&
        `The prediction is the score of the model that the drive was exported from, for the same input, mask and sections, with ${describeDrive(played)}.`,
      range &&
        `Its range, ${rangeInWords(range)}, spans the models that the measurements allow, and ${NOISE_DRAWS} draws of the read-out noise${averagedRows > 1 ? `, and allows for the lower noise of ${averagedRows} averaged rows` : ''}. It is not a confidence interval.`,
    ]).join(' '),
    response,
    waveform: match,
  }
}

/** For a recording that the model has been fitted to. It can agree only with itself. */
export function asNoTest(comparison: Comparison): Comparison {
  const { label, measured } = comparison.headline
  return {
    ...comparison,
    outcome: 'unsettled',
    verdict: `This recording is part of the fit, so it no longer counts as a test. ${label}: measured ${number(measured)}. To test the model, play a new drive.`,
  }
}

export const asOutdated = (comparison: Comparison): Comparison => ({
  ...comparison,
  isOutdated: true,
  notes: [
    "The prediction is that of an earlier fit: the device's measurements have changed since.",
    ...comparison.notes,
  ],
})

export const warningsOfComparison = ({ outcome, verdict, doubts }: Comparison): Warning[] => [
  ...(outcome === 'disagrees' ? [{ code: 'hardware-disagrees', message: verdict }] : []),
  ...doubts.map((message) => ({ code: 'doubtful-comparison', message })),
]

export const comparisonRows = ({ scores }: Comparison) =>
  scores.map(({ metric, measured, predicted, range: [low, high] = [NaN, NaN] }) => ({
    metric,
    measured,
    predicted,
    low,
    high,
  }))

export const comparisonCsv = (comparison: Comparison) =>
  csvPieces({
    columns: ['metric', 'measured', 'predicted', 'low', 'high'],
    rows: comparisonRows(comparison).map(Object.values),
  })
