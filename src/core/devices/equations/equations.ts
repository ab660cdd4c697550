import { applicable, escapeProse, formatList, type SettingWords } from '../../base'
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

export function describeEquations(device: EquationsDevice, { value }: SettingWords): string[] {
  const listValues = (key: 'parameters' | 'state') =>
    formatList(
      Object.keys(device[key]).map((name) => `${escapeProse(name)} = ${value(`device.${key}.${name}`)}`),
    )
  const updates = Object.entries(device.update).map(([name, text]) => escapeProse(`${name} to “${text}”`))
  return applicable([
    updates.length > 0 &&
      `At each mask step, with the drive $V$, the simulated device set ${formatList(updates)}, from its old state. It started from ${listValues('state')}.`,
    `The device answered a drive $V$ with “${escapeProse(device.response)}”${updates.length > 0 ? ', from its new state' : ''}.`,
    listValues('parameters') && `Its parameters were ${listValues('parameters')}.`,
    usesStepDuration(device) && `The duration dt of a mask step was ${value('input.stepDuration')}.`,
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
