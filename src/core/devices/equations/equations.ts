import { applicable, formatList, mention, type SettingWords } from '../../base'
import { defineDevice } from '../device-kind'
import { scaleOnto } from '../device-model'
import { isAsFitted } from './fingerprint'
import { equationsModel } from './program'
import { readyEquations } from './ready-made'
import {
  type EquationsDevice,
  equationsSchema,
  findEquationProblems,
  listOwnSettings,
  usesStepDuration,
  USUAL_STEP_DURATION,
} from './settings'

/** The user's names stay in quotes, since an `x` or an `M` among them is not the task's or the mask's. */
export function describeEquations(device: EquationsDevice, { value, isSwept }: SettingWords): string[] {
  const [parameters, state] = (['parameters', 'state'] as const).map((key) =>
    formatList(
      Object.keys(device[key])
        .filter((name) => !isSwept(`device.${key}.${name}`))
        .map((name) => `${mention(name)} = ${value(`device.${key}.${name}`)}`),
    ),
  )
  const updates = Object.entries(device.update).map(([name, text]) => `${mention(name)} to ${mention(text)}`)
  return applicable([
    updates.length > 0 &&
      `At each mask step, with the drive $V$, the simulated device set ${formatList(updates)}, from its old state.${state && ` It started from ${state}.`}`,
    `The device answered a drive $V$ with ${mention(device.response)}${updates.length > 0 ? ', from its new state' : ''}.`,
    parameters && `We set ${parameters}.`,
    usesStepDuration(device) && `The duration “dt” of a mask step was ${value('input.stepDuration')}.`,
  ])
}

export const equations = defineDevice({
  schema: equationsSchema,
  label: 'Your own equations',
  help: 'State variables that are updated at each mask step, and a response.',
  defaults: { 'input.stepDuration': USUAL_STEP_DURATION },
  starter: readyEquations['volatile-memristor'].equations,
  ownSettings: listOwnSettings,
  findProblems: findEquationProblems,
  model(device, stepDuration) {
    const { evidence, driveColumn, responseColumn } = device
    const measurement = evidence && {
      driveRange: evidence.driveRange,
      responseScale: scaleOnto(evidence.responseRange),
      isSkippedBeyond: false,
      isHeldBeyond: false,
      evidence,
      // After an edit, the other fits are no longer of the same equations.
      rivals: ((isAsFitted(device) && evidence.rivals) || []).map(
        (own) => () =>
          equationsModel({ ...device, parameters: { ...device.parameters, ...own } }, stepDuration),
      ),
      names: { drive: driveColumn?.toString(), response: responseColumn?.toString() },
    }
    return { ...equationsModel(device, stepDuration), measurement }
  },
})
