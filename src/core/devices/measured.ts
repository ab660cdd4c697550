import { extentOf, type Range, valueAt } from '../base'
import { packTables } from '../base/kernels/device-layouts'
import { type Curve, tabulateCurve } from './curve'
import { defineDevice } from './device-kind'
import { type DeviceModel, type Measurement, type Side, sweepBothWays } from './device-model'
import { everettTableOf, startPreisach } from './everett'
import { curveModel } from './mean-curve'
import { describeMeasured } from './measured-methods'
import { type MeasuredDevice, measuredSchema, type ModelName } from './measured-settings'
import { branchModel, findThresholdProblems } from './switching'

type FittedBranches = Pick<MeasuredDevice, 'branch1' | 'branch2'>

function extentOfBranches({ branch1, branch2 }: FittedBranches, key: keyof Curve): Range {
  return extentOf([...(branch1?.[key] ?? []), ...(branch2?.[key] ?? [])])
}

export const measuredRange = (device: FittedBranches) => extentOfBranches(device, 'drive')

/** Maps the branches onto [−1, 1]. Ridge would punish a response in amperes, and spare the same one in microamperes. */
export function responseScale(device: FittedBranches): Measurement['responseScale'] {
  const [least, most] = extentOfBranches(device, 'response')
  return { centre: (least + most) / 2, halfRange: (most - least) / 2 || 1 }
}

type BareModel = DeviceModel & Pick<Measurement, 'driveRange' | 'responseScale'>

function curveParts(curve: Curve) {
  const both = { branch1: curve }
  return { driveRange: measuredRange(both), responseScale: responseScale(both) }
}

// Resolving a study fits what its model needs, and settles `auto`.
const models: Record<ModelName, (device: MeasuredDevice) => BareModel> = {
  curve: ({ curve }) => ({ ...curveModel(curve!), ...curveParts(curve!) }),
  'two-branch'(device) {
    const [first, second] = ([device.branch1, device.branch2] as Curve[]).map(tabulateCurve)
    const model = branchModel(
      device,
      (branch, v) => (branch === 1 ? first(v) : second(v)),
      () => packTables(device.branch1!, device.branch2!),
    )
    return { ...model, driveRange: measuredRange(device), responseScale: responseScale(device) }
  },
  preisach({ preisach, filling, thresholdNoise }) {
    const table = everettTableOf(preisach!, filling)
    const model = {
      start: () => startPreisach(table, 'demagnetised'),
      kernel: () => startPreisach(table, 'demagnetised').toKernel(),
      stepNanoseconds: 8,
      noise: thresholdNoise,
      loop: { opening: table.range, startSaturated: (side: Side) => startPreisach(table, side) },
    }
    const { up, down } = sweepBothWays(model, table.range)
    return { ...model, ...curveParts({ drive: table.range, response: [...up.responses, ...down.responses] }) }
  },
}

export const modelNameOf = ({ model = 'two-branch' }: Pick<MeasuredDevice, 'model'>) => model as ModelName

const KEYS_OF_BRANCHES = ['thresholdLow', 'thresholdHigh', 'initialBranch']
const unusedKeys: Record<string, string[]> = {
  curve: [...KEYS_OF_BRANCHES, 'thresholdNoise', 'filling'],
  'two-branch': ['filling'],
  preisach: KEYS_OF_BRANCHES,
}

export const measured = defineDevice({
  schema: measuredSchema,
  label: 'Measured loop',
  help: 'A model fitted to your own sweeps.',
  defaults: {
    'device.thresholdLow': undefined,
    'device.thresholdHigh': undefined,
    'input.gain': undefined,
    'input.offset': undefined,
  },
  describe: (device, words) =>
    describeMeasured(device, modelNameOf(device), models[modelNameOf(device)](device).driveRange, words),
  readsLoop: true,
  unusedKeys: (draft) =>
    Object.entries(unusedKeys).find(([name]) => name === (valueAt(draft, 'model') ?? 'two-branch'))?.[1] ??
    [],
  findProblems: findThresholdProblems,
  model(device) {
    const { driveRange, responseScale, ...model } = models[modelNameOf(device)](device)
    return {
      ...model,
      lag: device.lag,
      measurement: {
        driveRange,
        responseScale,
        isSkippedBeyond: device.beyondRange === 'skip',
        isMajorLoopOnly: device.evidence?.isMajorLoopOnly,
        verdict: device.evidence?.verdict,
        names: { drive: device.drive?.toString(), response: device.response?.toString() },
      },
    }
  },
})
