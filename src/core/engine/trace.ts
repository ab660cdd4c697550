import { modelOf } from '../devices/registry'
import { nextBranch } from '../devices/switching'
import { InputError } from '../input-error'
import type { Trace } from '../results/mask-detail'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import { sectionsOfSplit, type Series } from '../tasks/series'
import { driveAt, maskingOf } from './masking'
import { normalRow, streams } from './random'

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
  let branch = initialBranch
  for (let k = 0; k < test.first + count; k++) {
    const noise =
      thresholdNoise > 0
        ? normalRow(study.seed, streams.thresholdNoise, realisation, k, maskLength)
        : undefined
    for (let m = 0; m < maskLength; m++) {
      const v = driveAt(masking, inputs, k, m) + study.input.offset
      const shift = noise ? thresholdNoise * noise[m] : 0
      const response = element(v, shift)
      branch = nextBranch(branch, v, thresholdLow + shift, thresholdHigh + shift)
      if (k < test.first) continue
      trace.drive.push(v)
      trace.branches.push(branch)
      trace.response.push(response)
    }
  }
  return trace
}
