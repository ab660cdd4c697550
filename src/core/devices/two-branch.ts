import { z } from 'zod'
import { anObject, applicable, formatNumber, numberBetween, numberSetting, shortText } from '../base'
import { packPolynomials } from '../base/kernels/device-layouts'
import { defineDevice } from './device-kind'
import { type Lines, scaleOnto, type Switching } from './device-model'
import { measuredRanges } from './equations/settings'
import { evidenceSchema } from './evidence'
import { branchModel, describeSwitching, findThresholdProblems, switchingSettings } from './switching'

const schema = z.strictObject({
  kind: z.literal('two-branch'),
  a1: numberSetting(0.6, { label: 'Slope', symbol: 'a₁', help: 'Slope of branch 1, I = a₁V + b₁.' }),
  a2: numberSetting(0.5, { label: 'Slope', symbol: 'a₂', help: 'Slope of branch 2, I = a₂V + b₂.' }),
  b1: numberSetting(0.1, { label: 'Offset', symbol: 'b₁', help: 'Response of branch 1 at V = 0.' }),
  b2: numberSetting(0, { label: 'Offset', symbol: 'b₂', help: 'Response of branch 2 at V = 0.' }),
  ...switchingSettings,
  /** For lines that were fitted to a measured loop: what is known of that loop. */
  origin: z
    .strictObject(
      {
        driveRange: measuredRanges.driveRange,
        driveUnit: shortText.optional(),
        /** The measured response that the lines give as 1. */
        responseUnit: numberBetween(0),
        evidence: evidenceSchema,
      },
      anObject,
    )
    .optional(),
})

export function twoBranchModel(device: Lines & Switching) {
  const { a1, b1, a2, b2 } = device
  const model = branchModel(
    device,
    (branch, v) => (branch === 1 ? a1 * v + b1 : a2 * v + b2),
    () => packPolynomials([b1, a1], [b2, a2]),
  )
  return { ...model, lines: { a1, b1, a2, b2 } }
}

export const twoBranch = defineDevice({
  schema,
  label: 'Two straight branches',
  help: 'The device of Jaurigue and Lüdge (2025), bistable between its thresholds.',
  describe({ origin }, words) {
    return applicable([
      `The simulated device answered a drive $V$ with $I = a₁V + b₁$ on branch 1 and $I = a₂V + b₂$ on branch 2${words.withValues('device.a1', 'device.b1', 'device.a2', 'device.b2')}.`,
      ...describeSwitching(words),
      origin &&
        `These settings started from the straight lines nearest to a loop that was measured for drives from ${origin.driveRange.map((end) => `$${formatNumber(end)}$`).join(' to ')}.`,
      origin?.evidence.verdict &&
        'None of the models tried describes the measurements, so the scores hold for the model alone.',
    ])
  },
  model: ({ origin, ...device }) => ({
    ...twoBranchModel(device),
    measurement: origin && {
      driveRange: origin.driveRange,
      evidence: origin.evidence,
      // The lines were scaled when they were fitted.
      responseScale: scaleOnto([-1, 1]),
      isSkippedBeyond: false,
      isHeldBeyond: false,
      rivals: [],
      names: {},
    },
  }),
  findProblems: findThresholdProblems,
})

export const paperDevice = (changes: Partial<Lines & Switching> = {}) =>
  schema.parse({ kind: 'two-branch', ...changes })
