// Every finding of a fit, in words. Nothing reads these sentences back: code goes by the findings themselves.
import { applicable, formatCount, formatFew, formatList, formatNumber, withUnit } from '../../base'
import { printable, quoted } from '../../data/wording'
import type { Finding, FitEvidence } from '../../devices/evidence'
import { pairInWords } from '../../measurements/columns'
import { models } from '../models/kinds'

/** What the reader calls the things that a remedy names. */
export type Terms = Record<'columns' | 'cycles' | 'minorLoops', string> & { driveUnit?: string }

export const STUDY_KEYS: Terms = {
  columns: 'device.drive and device.response',
  cycles: 'device.cycles',
  minorLoops: "the probe, which a device's page exports, and add that file",
}
export const EQUATION_KEYS: Terms = {
  ...STUDY_KEYS,
  columns: 'device.driveColumn and device.responseColumn',
  minorLoops: 'the probe too, and fit again',
}
export const FLAGS: Terms = {
  columns: '--drive and --response',
  cycles: '--cycles',
  minorLoops: 'the drive that "hyslab probe" writes, and add that file',
}

type Words<F> = string | ((finding: F, terms: Terms) => string)
type Table = { [C in Finding['code']]?: Words<Finding & { code: C }> }

const nameOf = (id: string) => models.find((model) => model.id === id)?.names.short ?? id
const errorText = (error?: number) => (error === undefined ? 'cannot be fitted' : formatNumber(error, 2))
const anyOf = (count: number) => `a number from 1 to ${formatCount(count)}`
const driveText = (v: number, { driveUnit }: Terms) => withUnit(v, driveUnit, 3)
const SIDES = { low: 'the low threshold', high: 'the high threshold', both: 'both thresholds' }
const HELD_OUT = {
  steps: 'stretches of steps',
  cycles: 'whole cycles',
  readings: 'single readings of the one loop',
}
const REASONS = {
  best: 'it predicts best',
  jumps: 'the device jumps, and no model that would blur the jump is twice as good',
  gradual: 'the models with less error could retrace any major loop, which says nothing of its minor loops',
  describes: 'it describes the device away from its jumps, and the models with less error do not describe it',
}
const twoPlayings = ({ difference, ofNoise }: Record<'difference' | 'ofNoise', number>) =>
  `Two playings of the same steps differ by ${errorText(difference)} of the response's standard deviation, where noise alone gives ${errorText(ofNoise)}.`
export const MINOR_LOOPS_GUESSED =
  'Only a major loop was measured, so minor loops, on which a masked drive runs, are a guess.'
export const FOR_THE_MODEL_ALONE = 'No model describes this device, so this holds for the model alone.'

/** That the model does not describe the device. */
const verdict = {
  'no-model-fits': ({ error, isRetraced }) =>
    `No model describes this device. ${isRetraced ? 'The best model only retraces its gradual loop, and the others miss it' : `On held-out data even the model that Auto picks is off by ${errorText(error)} of the response's standard deviation`}. Any score or drive below is the model's, not the device's.`,
  'equations-miss': ({ error }) =>
    `These equations do not describe the measurements. On held-out data they are off by ${errorText(error)} of the response's standard deviation, so any score is the model's, not the device's.`,
} satisfies Table

/** Reasons not to trust it. The methods state these too, so all but a file's own have to be fit to print. */
const doubt = {
  'two-readings': ({ used, other }) =>
    `Two readings of the columns are plausible: ${pairInWords(used)}, which is used, and ${pairInWords(other)}.`,
  'doubtful-file': ({ text }) => text,
  'unit-assumed': ({ file, column, unit }) =>
    `${printable(file)} gives no unit for ${quoted(column)}, which was taken to be in ${printable(unit)} like the other measurements.`,
  'untimed-files': ({ files }) =>
    `There are no times in ${formatFew(files.map(printable), 5)}, though the other measurements have them. The rate of those readings is a guess.`,
  'mixed-sweeps': ({ used }) =>
    `${quoted(used.drive)} and ${quoted(used.response)} seem to belong to different sweeps.`,
  'unlike-sweeps': ({ factor }) =>
    `Under the same drive, the response's range differs ${factor.toFixed(1)}-fold between the cycles, and the model is their blend.`,
  unrepeatable: (finding) => `The device does not repeat itself. ${twoPlayings(finding)}`,
  'wrong-model': ({ model }) => `The chosen model, ${nameOf(model)}, does not describe this device.`,
  'crosses-itself':
    "The loop crosses itself, as a memristor's does. A Preisach model turns only one way, so it misses one lobe, and its minor loops and scores may be far off.",
  'narrow-loop': ({ share }) =>
    `The loop is narrow: it opens by at most ${formatNumber(100 * share, 2)}% of the response's range. Drift or a lagging instrument can do that too.`,
  'no-hysteresis':
    'There is no measurable hysteresis: the two directions agree within the noise. Both branches are the same curve, so the thresholds have no effect.',
  'large-error': ({ error }) =>
    `The model misses much of the data: noise included, its fit error (NRMSE) is ${errorText(error)}.`,
  'threshold-at-end':
    'A threshold lies at or beyond an end of the measured range. It says where the sweep turned rather than where the device switches, and a drive within the range will hardly cross it.',
  'loop-stays-open':
    'The loop does not close at the end of the sweep. The device may have drifted, or not switched fully.',
  'switch-at-start':
    'One threshold only marks where the measurement starts, and is not to be trusted: the device seems to have started on its other branch.',
  'may-not-reset':
    'One sweep out from zero and back does not show that the device switched back, as the model assumes.',
  'swept-one-way':
    'Part of the drive range was swept in one direction only, so a threshold there would be missed.',
  'unsettled-parameters': ({ names }) =>
    `The measurements do not settle ${formatList(names)} within a factor of two.`,
  'no-times':
    'The measurements have no times, so each row was taken to last one step, and rates are in those units.',
  'rate-untested':
    'The measurements show only one rate, so they cannot tell whether the device relaxes with time. The model takes it that it does not, and no time constant is given.',
  'lag-explains': ({ error }) =>
    `A curve with no hysteresis behind a lag explains this loop as well, with a held-out error of ${errorText(error)}. One rate cannot tell the two apart.`,
  'sparse-levels': ({ gap }) =>
    `The drive skips ${formatNumber(100 * gap, 2)}% of its range between two levels. The response there is a guess, which the plausible range does not cover.`,
  'one-rate': 'The drive was swept at one rate, so nothing tests how the equations depend on the rate.',
} satisfies Table

/** Which model it is, and how well that predicts. */
const statement = {
  columns: ({ used }) => `Fitted to ${pairInWords(used)}.`,
  picked: ({ model, reason, best }) =>
    `Model: ${nameOf(model)}, because ${reason === 'simpler' ? `it is simpler than ${nameOf(best)}, and predicts as well` : REASONS[reason]}.`,
  overruled: ({ model, picked }) => `Model: ${nameOf(model)}, as chosen. Auto would pick ${nameOf(picked)}.`,
  'held-out'({ model, errors, unit }) {
    const others = models.flatMap(({ id }) => (id === model ? [] : `${nameOf(id)} ${errorText(errors[id])}`))
    const hasRivals = Object.keys(errors).some((id) => id !== model)
    return `Held-out error (NRMSE): ${errorText(errors[model])}, on ${HELD_OUT[unit]} that the fit did not see.${hasRivals ? ` Other models: ${others.join('; ')}.` : ''}`
  },
  repeatability: twoPlayings,
  'repeated-loops': ({ loops }) =>
    `The cycles repeat only ${loops} different loops, so on other loops the error may be larger.`,
  edited: 'Those errors are from before your edits.',
  refitted:
    'The fit started from an earlier one, which may have seen those readings. That can flatter the error.',
  'idle-parameters': ({ names }) => `Left as given, since other values fit no better: ${formatList(names)}.`,
} satisfies Table

/** What was measured of the device. */
const figure = {
  cycles: ({ count, low, high }, terms) =>
    `Whole cycles: ${count}, from ${driveText(low, terms)} to ${driveText(high, terms)}.`,
  thresholds: ({ low, high, spread }, terms) =>
    `Thresholds: ${driveText(low, terms)} and ${driveText(high, terms)}${spread === undefined ? '' : `, with a cycle-to-cycle spread of ${driveText(spread, terms)}`}.`,
  'fit-error': ({ error, ofLines }) =>
    `Fit error (NRMSE): ${errorText(error)}. With two straight lines: ${errorText(ofLines)}.`,
  relaxes: ({ rowDuration }) =>
    `The device relaxes with time, so its scores depend on the duration of a step. The studies use the usual time between two rows${rowDuration ? `, ${formatNumber(rowDuration, 3)}` : ', which counts as 1'}.`,
  'time-constant': ({ value, unit, column }) =>
    `Lag: ${formatNumber(value, 3)} ${unit ?? `in the unit of ${quoted(column)}`}.`,
} satisfies Table

/** What was taken for what. */
const note = {
  'joined-sweeps': ({ used }) =>
    `${formatCount(used)} tables or groups of columns are taken for cycles of one device.`,
  'unused-sweeps': ({ count, used, first, label }) =>
    `Of ${formatCount(count)} tables or groups of columns, only ${used === 1 ? `number ${first} (${printable(label)}) is` : `${formatCount(used)} are`} used.`,
  converted: ({ file, column, from, to }) =>
    `${quoted(column)} of ${printable(file)} was converted from ${printable(from)} to ${printable(to)}.`,
  'history-rows': ({ rows }) => `Rows with no response, which only set the history: ${formatCount(rows)}.`,
  'forming-cycle': ({ readings }) =>
    `The first cycle, of ${readings} readings, is a forming cycle and was set aside: it goes further than the others, and switches elsewhere.`,
  'reversal-curves': 'The file holds first-order reversal curves. Each is taken to start from saturation.',
  'sign-restored': 'The response was taken to be a magnitude, and its sign was restored at negative drive.',
  'gradual-switch': ({ side }) =>
    `Switching is gradual at ${SIDES[side]}. Such a threshold is only nominal: it is estimated where the loop has almost closed, not where the response is steepest.`,
  'faint-switch': ({ side }) =>
    `No single sweep shows a jump at ${SIDES[side]}. Such a threshold is estimated where the branches of all cycles together meet or swap, and adds nothing to the spread.`,
  'spread-unknown': ({ cycles }) =>
    `The spread of the thresholds is unknown: ${cycles < 2 ? 'it takes two cycles or more' : 'single cycles do not locate the thresholds'}.`,
  outliers({ count, first }, terms) {
    const named = first.map(
      ({ reading, drive }) => `number ${formatCount(reading)} (drive ${driveText(drive, terms)})`,
    )
    const rest = count > first.length ? [`${formatCount(count - first.length)} more`] : []
    return `${count === 1 ? 'One reading was set aside as an outlier' : `${formatCount(count)} readings were set aside as outliers`}: ${formatList([...named, ...rest])}.`
  },
  'duplicate-records': ({ copies }) =>
    `Readings that were saved twice are used once. The copy is in ${copies.filter(Boolean).slice(0, 5).map(printable).join('; ') || 'the second half of the file'}.`,
  'noise-at-most':
    "The noise is an upper limit: no step was played twice, so it holds the model's misfit too.",
  'unlike-amplitudes':
    'The cycles differ in amplitude. The branches come from the widest, and the fit error from all.',
} satisfies Table

const caveat = { 'major-loop-only': MINOR_LOOPS_GUESSED }

const LEVELS = { verdict, doubt, statement, figure, note, caveat }
const FACTS: Required<Table> = { ...verdict, ...doubt, ...statement, ...figure, ...note, ...caveat }
export type Level = keyof typeof LEVELS

const REMEDIES: Table = {
  'no-model-fits':
    "Record the device's responses directly: export a drive, play it, and import the recording.",
  'equations-miss': "Try other equations or starting values, or record the device's responses directly.",
  'two-readings': (_, { columns }) => `Choose with ${columns}.`,
  'unit-assumed': 'If it is not, write its unit in brackets after its name.',
  'untimed-files': 'Add a column of times, or leave that file out.',
  'mixed-sweeps': 'Choose both from one group of columns.',
  'unlike-sweeps': ({ count }, { cycles }) =>
    `If they are different devices or settings, set ${cycles} to ${anyOf(count)}.`,
  'joined-sweeps': ({ count }, { cycles }) =>
    `If they are different devices, set ${cycles} to ${anyOf(count)}.`,
  'unused-sweeps': ({ count }, { cycles }) =>
    `Set ${cycles} to "all" if they are cycles of one device in the same units, or to ${anyOf(count)} for one of them.`,
  unrepeatable: 'It may drift, or switch at random. Let it settle, and measure again.',
  'wrong-model': 'Set device.model to "auto".',
  'crosses-itself': "Measure the probe to test it, or record the device's responses directly.",
  'large-error': 'Check the overlay for noise, drift or thresholds that vary.',
  'switch-at-start': 'Measure a second cycle.',
  'may-not-reset': 'Measure a second cycle, or both polarities.',
  'unsettled-parameters':
    'Do not report these values. Fix what you know, or measure at more rates and amplitudes.',
  'no-times': 'Name a time column, and fit again.',
  'rate-untested': 'Measure at a second rate, with a time column, and add that file.',
  'lag-explains': 'Measure at a second rate, and add that file.',
  'sparse-levels': 'Add a sweep, or steps to random levels.',
  'noise-at-most': 'To measure it, play the same steps twice.',
  'one-rate': 'Add sweeps at other rates, and fit again.',
  relaxes: 'Sweep input.stepDuration to try others.',
  'time-constant': 'Sweep input.stepDuration to see how fast the device may be driven.',
  'major-loop-only': (_, { minorLoops }) => `To settle them, measure ${minorLoops}.`,
}

export function inWords(finding: Finding, terms = STUDY_KEYS) {
  const [fact = '', remedy] = [FACTS, REMEDIES]
    .map((table) => table[finding.code] as Words<Finding> | undefined)
    .map((words) => (typeof words === 'function' ? words(finding, terms) : words))
  const level = (Object.keys(LEVELS) as Level[]).find((level) => finding.code in LEVELS[level])!
  return { level, fact, remedy, message: applicable([fact, remedy]).join(' ') }
}

/** Those of these levels, in the order of the findings. */
export function sentencesOf(findings: Finding[], levels: Level[], terms?: Terms): string[] {
  const worded = findings.map((finding) => inWords(finding, terms))
  return worded.flatMap(({ level, message }) => (levels.includes(level) ? message : []))
}

const WARNING_CODES: Partial<Record<Level, string>> = { verdict: 'no-model-fits', doubt: 'doubtful-fit' }
const OWN_WARNINGS: Finding['code'][] = ['doubtful-file', 'two-readings', 'unused-sweeps', 'major-loop-only']

/** With the codes of docs/warnings.md. */
function warningsOf(findings: Finding[], terms?: Terms) {
  return findings.flatMap((finding) => {
    const { level, message } = inWords(finding, terms)
    const code = OWN_WARNINGS.includes(finding.code) ? finding.code : WARNING_CODES[level]
    return code ? { code, message } : []
  })
}

/** A fit's numbers with their words, as `--json` and the library give them. */
export const outlineFit = <S extends { findings: Finding[] }>(summary: S, terms: Terms) => ({
  ...summary,
  sentences: sentencesOf(summary.findings, ['statement', 'figure', 'note'], terms),
  warnings: warningsOf(summary.findings, terms),
})

/** What a study keeps of its findings. The `stated` levels are shown wherever the fit is. */
export const recordEvidence = (findings: Finding[], stated: Level[], terms?: Terms): FitEvidence => ({
  isMajorLoopOnly: findings.some(({ code }) => code === 'major-loop-only'),
  findings,
  verdict: sentencesOf(findings, ['verdict'], terms).at(0),
  statements: sentencesOf(findings, stated, terms),
  doubts: sentencesOf(findings, ['doubt'], terms),
})

export const describeStaleEquations = (evidence?: FitEvidence) =>
  `${evidence ? 'The equations or their values have changed since the fit' : 'The parameters have not been fitted to the measurements'}, so the scores may not be those of your device. Press Fit, or use "hyslab fit".`

/** The measurement that would narrow a plausible range most. */
export function adviseMeasurement({ findings = [] }: Partial<FitEvidence> = {}): string {
  if (findings.some((finding) => finding.code === 'held-out' && finding.unit === 'steps'))
    return 'To narrow it, measure more steps, each stretch twice. If it stays wide, record the responses to the exported drive, which needs no model.'
  return 'To narrow it, measure the probe with its times, and add that file.'
}
