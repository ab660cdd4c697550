import { formatList, formatNumber, mention, mentionFile, type Range, type SettingWords } from '../base'
import { describeGaps } from '../data/import-settings'
import { type MeasuredDevice, MINOR_LOOPS_GUESSED, type ModelName } from './measured-settings'
import { describeSwitching, describeThresholdNoise } from './switching'

const MODELS: Record<ModelName, { name: string; describeRule(words: SettingWords): string[] }> = {
  curve: { name: 'a single curve with no hysteresis', describeRule: () => [] },
  'two-branch': { name: 'a model with two branches', describeRule: describeSwitching },
  preisach: {
    name: 'a Preisach model [@preisach1935]',
    describeRule: (words) => ['The device started demagnetised.', ...describeThresholdNoise(words)],
  },
}

function describeSource({ file, moreFiles = [], drive, response }: MeasuredDevice): string {
  if (!file) return 'given as a table'
  const columns = drive && response ? `${mention(response)} against ${mention(drive)} in ` : ''
  return `fitted to ${columns}${formatList([file, ...moreFiles].map(mentionFile))}`
}

/** A measured device in a methods section, with all that its fit knows of its own limits. */
export function describeMeasured(
  device: MeasuredDevice,
  model: ModelName,
  driveRange: Range,
  words: SettingWords,
): string[] {
  const { evidence, correction1, correction2, beyondRange, driveUnit, timeUnit, filling } = device
  const { isUsed, value, equation } = words
  const [low, high] = driveRange.map((end) => `$${formatNumber(end)}$`)
  const hasLag = isUsed('device.lag') && isUsed('input.stepDuration')
  return [
    `The device was simulated by ${MODELS[model].name}, ${describeSource(device)}, for drives $V$ from ${low} to ${high}${driveUnit ? ` in units of ${mention(driveUnit)}` : ''}.`,
    typeof device.cycles === 'number' && `Of the sweeps in the data, only number ${device.cycles} was used.`,
    device.cycles === 'all' && 'All the sweeps in the data were taken for cycles of one device.',
    ...describeGaps(device.import),
    device.magnitude && 'The response had been stored without its sign, which was restored.',
    (correction1 ?? correction2) && 'The fitted branches were corrected by hand.',
    evidence?.heldOutError !== undefined &&
      `In cross-validation on these measurements the fitted model had an NRMSE of $${formatNumber(evidence.heldOutError, 2)}$.`,
    evidence?.verdict &&
      'None of the models tried describes the measurements, so the scores hold for the model alone.',
    Boolean(evidence?.doubts?.length) &&
      "The model misses part of the measured behaviour, so its scores may differ from the device's.",
    evidence?.isMajorLoopOnly && MINOR_LOOPS_GUESSED,
    model === 'preisach' &&
      (filling !== undefined || isUsed('device.filling')) &&
      `The filling of the minor loops, from $−1$ for relays of like width to 1 for mixed widths, was ${value('device.filling')}.`,
    ...MODELS[model].describeRule(words),
    hasLag &&
      `The device followed its drive with a first-order lag, with the time constant ${equation('τ', 'device.lag')} and the step duration ${equation('Δt', 'input.stepDuration')}${timeUnit ? `, in units of ${mention(timeUnit)}` : ''}.`,
    'The responses were rescaled to $[−1, 1]$.',
    beyondRange === 'skip'
      ? 'Settings at which the drive could leave the measured range were left out.'
      : 'Beyond the measured range the response was held at its last value.',
  ].filter((sentence): sentence is string => Boolean(sentence))
}
