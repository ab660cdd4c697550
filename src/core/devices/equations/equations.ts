import {
  escapeProse,
  formatList,
  formatNumber,
  mean,
  mentionFile,
  type SettingWords,
  width,
} from '../../base'
import { defineDevice } from '../device-kind'
import type { Measurement } from '../device-model'
import { isAsFitted } from './fingerprint'
import { equationKernel, startEquations } from './program'
import { readyEquations } from './ready-made'
import {
  type EquationsDevice,
  equationsSchema,
  findEquationProblems,
  listOwnSettings,
  usesStepDuration,
  USUAL_STEP_DURATION,
} from './settings'

function measurementOf({ evidence, driveColumn, responseColumn }: EquationsDevice): Measurement | undefined {
  return (
    evidence && {
      driveRange: evidence.driveRange,
      responseScale: { centre: mean(evidence.responseRange), halfRange: width(evidence.responseRange) / 2 },
      isSkippedBeyond: false,
      verdict: evidence.verdict,
      names: { drive: driveColumn?.toString(), response: responseColumn?.toString() },
    }
  )
}

function describeFit(device: EquationsDevice): string[] {
  const { file, moreFiles = [], evidence, fixed = [] } = device
  if (!evidence) return []
  const files = file ? formatList([file, ...moreFiles].map(mentionFile)) : 'measurements'
  const apart = fixed.length > 0 ? `, apart from ${formatList(fixed.map(escapeProse))},` : ''
  const fitted = `The parameters${apart} were fitted to ${files} by the Levenberg–Marquardt method`
  const error =
    evidence.heldOutError === undefined
      ? ''
      : `, with an NRMSE of $${formatNumber(evidence.heldOutError, 2)}$ on held-out readings`
  return [
    isAsFitted(device) ? `${fitted}${error}.` : `${fitted}, and the model was changed afterwards.`,
    ...(evidence.verdict
      ? ['The fit does not describe the measurements, so the scores hold for the model alone.']
      : []),
    'The readout saw the response with its measured range mapped onto $[−1, 1]$.',
  ]
}

function describe(device: EquationsDevice, { value }: SettingWords): string[] {
  const listValues = (key: 'parameters' | 'state') =>
    formatList(
      Object.keys(device[key]).map((name) => `${escapeProse(name)} = ${value(`device.${key}.${name}`)}`),
    )
  const updates = Object.entries(device.update).map(([name, text]) => escapeProse(`${name} to “${text}”`))
  const sentences = [
    updates.length > 0 &&
      `At each mask step, with the drive $V$, the simulated device set ${formatList(updates)}, from its old state. It started from ${listValues('state')}.`,
    `The device answered a drive $V$ with “${escapeProse(device.response)}”${updates.length > 0 ? ', from its new state' : ''}.`,
    listValues('parameters') && `Its parameters were ${listValues('parameters')}.`,
    usesStepDuration(device) && `The duration dt of a mask step was ${value('input.stepDuration')}.`,
  ]
  return [...sentences.filter((sentence): sentence is string => Boolean(sentence)), ...describeFit(device)]
}

export const equations = defineDevice({
  schema: equationsSchema,
  label: 'Your own equations',
  help: 'State variables that are updated at each mask step, and a response.',
  defaults: { 'input.stepDuration': USUAL_STEP_DURATION },
  starter: readyEquations['volatile-memristor'].equations,
  ownSettings: listOwnSettings,
  describe,
  findProblems: findEquationProblems,
  model: (device, stepDuration = USUAL_STEP_DURATION) => ({
    start: () => startEquations(device, stepDuration),
    kernel: () => equationKernel(device, stepDuration),
    stepNanoseconds: 5 + 5 * Object.keys(device.state).length,
    measurement: measurementOf(device),
  }),
})
