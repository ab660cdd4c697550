import { modelOf } from '../devices/registry'
import { nextBranch } from '../devices/switching'
import { InputError } from '../input-error'
import type { Trace } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import { sectionsOfSplit, type Series } from '../tasks/series'
import { driveAt, maskingOf } from './masking'
import { fillNormal, streams } from './random'

const STEPS_SHOWN = 240
const MOST_SAMPLES = 4

/** The first few test samples, as one device on its own answers them. */
export function traceOf(study: Study, { inputs }: Series, realisation: number): Trace {
  const model = modelOf(study.device)
  if (!model)
    throw new InputError(
      'Recorded responses have no model to draw. Run the study, and see its Result and Point.',
    )
  const { thresholdLow, thresholdHigh, thresholdNoise, initialBranch } = model.loop
  const maskLength = stepsOf(study)
  const [, test] = sectionsOfSplit(study.split)
  const count = Math.min(test.count, MOST_SAMPLES, Math.max(2, Math.round(STEPS_SHOWN / maskLength)))
  const masking = maskingOf(study, realisation)
  const element = model.start(initialBranch)
  const trace: Trace = { maskLength, drive: [], response: [], branches: [] }
  const [drives, shifts, responses] = [0, 1, 2].map(() => new Float64Array(maskLength))
  let branch = initialBranch
  for (let k = 0; k < test.first + count; k++) {
    fillNormal(study.seed, streams.thresholdNoise, realisation, k, thresholdNoise, shifts)
    for (let m = 0; m < maskLength; m++) {
      drives[m] = driveAt(masking, inputs, k, m) + study.input.offset
      branch = nextBranch(branch, drives[m], thresholdLow + shifts[m], thresholdHigh + shifts[m])
      if (k >= test.first) trace.branches.push(branch)
    }
    element(drives, shifts, responses, 0, maskLength)
    if (k < test.first) continue
    trace.drive.push(...drives)
    trace.response.push(...responses)
  }
  return trace
}
