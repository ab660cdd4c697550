// Runs the fit that a measured device holds. A saved run needs only this, and none of the code that made the fit.
import { extentOf, keepRecent, once, type Range, valueAt } from '../base'
import { packTables } from '../base/kernels/device-layouts'
import { type Curve, tabulateCurve } from './curve'
import { defineDevice } from './device-kind'
import { type DeviceModel, findLoopRange, scaleOnto } from './device-model'
import { dynamicModel } from './dynamic'
import { equationsModel } from './equations/model'
import { findEquationProblems } from './equations/problems'
import { preisachModel } from './everett'
import { curveModel } from './mean-curve'
import { type MeasuredDevice, measuredSchema } from './measured-settings'
import { branchModel, findThresholdProblems } from './switching'

export const rangesOf = (...curves: (Curve | undefined)[]) => ({
  driveRange: extentOf(curves.flatMap((curve) => curve?.drive ?? [])),
  responseRange: extentOf(curves.flatMap((curve) => curve?.response ?? [])),
})

/** One way to store a fit. */
interface StoredForm {
  isHeldBy(device: MeasuredDevice): unknown
  unusedKeys: string[]
  build(
    device: MeasuredDevice,
    stepDuration?: number,
  ): DeviceModel & { driveRange: Range; responseRange: Range }
}

const KEYS_OF_BRANCHES = ['thresholdLow', 'thresholdHigh', 'initialBranch']

const asEquations: StoredForm = {
  isHeldBy: ({ equations, model }) => equations?.model === model,
  unusedKeys: [...KEYS_OF_BRANCHES, 'thresholdNoise', 'filling'],
  build({ equations }, stepDuration) {
    const { driveRange, responseRange } = equations!
    return { ...equationsModel(equations!, stepDuration), driveRange, responseRange }
  },
}

/** The models that have keys of their own. Any other is stored as equations. */
const ownForms: Record<string, StoredForm> = {
  curve: {
    isHeldBy: ({ curve }) => curve,
    unusedKeys: asEquations.unusedKeys,
    build: ({ curve }) => ({ ...curveModel(curve!), ...rangesOf(curve) }),
  },
  'two-branch': {
    isHeldBy: ({ branch1, branch2 }) => branch1 && branch2,
    unusedKeys: ['filling'],
    build(device) {
      const curves = [device.branch1!, device.branch2!] as const
      const [first, second] = curves.map(tabulateCurve)
      const respond = (branch: number, v: number) => (branch === 1 ? first(v) : second(v))
      const { driveRange, responseRange } = rangesOf(...curves)
      const model = branchModel(
        device,
        respond,
        once(() => packTables(...curves)),
      )
      return { ...model, driveRange, responseRange: device.responseRange ?? responseRange }
    },
  },
  dynamic: {
    isHeldBy: ({ dynamic }) => dynamic,
    unusedKeys: asEquations.unusedKeys,
    build({ dynamic }, stepDuration) {
      const { driveRange } = dynamic!
      const responseRange = findLoopRange(dynamicModel(dynamic!), driveRange)
      return { ...dynamicModel(dynamic!, stepDuration), driveRange, responseRange }
    },
  },
  preisach: {
    isHeldBy: ({ preisach }) => preisach,
    unusedKeys: KEYS_OF_BRANCHES,
    build({ preisach, filling, thresholdNoise }) {
      const model = { ...preisachModel(preisach!, filling), noise: thresholdNoise }
      return { ...model, driveRange: preisach!.range, responseRange: findLoopRange(model, preisach!.range) }
    },
  },
}

const formOf = (model = 'two-branch') => (Object.hasOwn(ownForms, model) ? ownForms[model] : asEquations)

export const holdsItsFit = (device: MeasuredDevice) => Boolean(formOf(device.model).isHeldBy(device))

/** An early fit stored no rivals, but only the fillings of a Preisach model of a lone major loop. */
function listRivals(device: MeasuredDevice): MeasuredDevice[] {
  const { rivals, model, alternative } = device
  if (rivals) return rivals.map((rival) => ({ ...device, ...rival })).filter(holdsItsFit)
  const preisach = model === 'preisach' ? device.preisach : alternative
  return preisach?.alike
    ? [-1, 0, 1].map((filling) => ({ ...device, model: 'preisach', preisach, filling }))
    : []
}

const buildLagged = (device: MeasuredDevice, stepDuration?: number) => ({
  ...formOf(device.model).build(device, stepDuration),
  timeConstant: device.lag,
})

function buildMeasured(device: MeasuredDevice, stepDuration?: number): DeviceModel {
  const { driveRange, responseRange, ...model } = buildLagged(device, stepDuration)
  return {
    ...model,
    measurement: {
      driveRange,
      responseScale: scaleOnto(responseRange),
      isSkippedBeyond: device.beyondRange === 'skip',
      isHeldBeyond: formOf(device.model) !== asEquations,
      evidence: device.evidence,
      rivals: listRivals(device).map((rival) => once(() => buildLagged(rival, stepDuration))),
      names: { drive: device.drive?.toString(), response: device.response?.toString() },
    },
  }
}

/** A fit's tables take milliseconds to lay out, and every sweep point asks for them. */
const recentModels = keepRecent<MeasuredDevice, DeviceModel>(2)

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
  readsLoop: true,
  unusedKeys(draft) {
    const model = measuredSchema.shape.model.safeParse(valueAt(draft, 'model')).data
    return model === 'auto' ? [] : formOf(model).unusedKeys
  },
  findProblems: (device, study) => [
    ...findThresholdProblems(device),
    ...(device.equations ? findEquationProblems(device.equations, study) : []),
  ],
  // Resolving a study has settled `auto`, and fitted what its model needs.
  model: (device, stepDuration) =>
    recentModels(device, stepDuration, () => buildMeasured(device, stepDuration)),
})
