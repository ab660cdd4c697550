// What a fit finds out, as a study saves it. fitting/sentences puts it into words.
import { z } from 'zod'
import { anObject, expecting, shortText, trueOrFalse } from '../base'

const [number, text] = [z.number(expecting('a number')), z.string(expecting('text'))]
export const columnPair = z.strictObject({ drive: text, response: text }, anObject)
const [unit, side] = [z.literal(['cycles', 'readings', 'steps']), z.literal(['low', 'high', 'both'])]
const reason = z.literal(['best', 'simpler', 'jumps', 'gradual', 'describes'])
const finding = <C extends string, S extends z.ZodRawShape>(code: C, values: S) =>
  z.object({ code: z.literal(code), ...values })

const findingSchema = z.discriminatedUnion('code', [
  // Of reading the files. `count` is the number of tables or groups of columns in them.
  finding('columns', { used: columnPair }),
  finding('two-readings', { used: columnPair, other: columnPair }),
  finding('mixed-sweeps', { used: columnPair }),
  finding('joined-sweeps', { count: number, used: number }),
  finding('unused-sweeps', { count: number, used: number, first: number, label: text }),
  finding('unlike-sweeps', { count: number, factor: number }),
  finding('doubtful-file', { text }),
  finding('converted', { file: text, column: text, from: text, to: text }),
  finding('unit-assumed', { file: text, column: text, unit: text }),
  finding('untimed-files', { files: z.array(text) }),
  finding('history-rows', { rows: number }),
  finding('forming-cycle', { readings: number }),
  // `first` has the numbers of a few such readings, from 1, and `copies` the labels of the records that were dropped.
  finding('outliers', { count: number, first: z.array(z.object({ reading: number, drive: number })) }),
  finding('duplicate-records', { copies: z.array(text) }),
  z.object({ code: z.literal(['reversal-curves', 'sign-restored']) }),

  // Of comparing the models, which are named by their ids. `errors` lacks those that cannot be fitted.
  finding('picked', { model: text, reason, best: text }),
  finding('overruled', { model: text, picked: text }),
  finding('held-out', { model: text, errors: z.record(text, number), unit }),
  finding('repeated-loops', { loops: number }),
  // Both are shares of the response's standard deviation.
  z.object({ code: z.literal(['repeatability', 'unrepeatable']), difference: number, ofNoise: number }),
  finding('no-model-fits', { error: number, isRetraced: trueOrFalse }),
  finding('wrong-model', { model: text }),
  finding('time-constant', { value: number, column: text, unit: text.optional() }),
  finding('relaxes', { rowDuration: number.optional() }),
  finding('lag-explains', { error: number }),
  finding('sparse-levels', { gap: number }),
  z.object({
    code: z.literal(['major-loop-only', 'edited', 'crosses-itself', 'rate-untested', 'noise-at-most']),
  }),

  // Of two branches.
  finding('cycles', { count: number, low: number, high: number }),
  finding('thresholds', { low: number, high: number, spread: number.optional() }),
  finding('fit-error', { error: number, ofLines: number }),
  finding('gradual-switch', { side }),
  finding('faint-switch', { side }),
  finding('spread-unknown', { cycles: number }),
  finding('narrow-loop', { share: number }),
  finding('large-error', { error: number }),
  z.object({ code: z.literal(['no-hysteresis', 'threshold-at-end', 'loop-stays-open']) }),
  z.object({ code: z.literal(['switch-at-start', 'may-not-reset', 'unlike-amplitudes', 'swept-one-way']) }),

  // Of equations.
  finding('equations-miss', { error: number }),
  finding('idle-parameters', { names: z.array(text) }),
  finding('unsettled-parameters', { names: z.array(text) }),
  z.object({ code: z.literal(['refitted', 'no-times', 'one-rate']) }),
])

export type Finding = z.output<typeof findingSchema>

const sentences = z.array(text, expecting('a list of sentences'))

export const evidenceSchema = z.strictObject(
  {
    heldOutError: number.optional(),
    /** The standard deviation of one reading, in the response's unit. */
    noise: number.min(0).optional(),
    /** Likewise, what the model is expected to miss on a masked drive. */
    misfit: number.min(0).optional(),
    isMajorLoopOnly: trueOrFalse,
    /** Absent from early fits. Those of a release with other codes are dropped, so that its runs still open. */
    findings: z.array(findingSchema).optional().catch(undefined),
    // The findings as they were worded at the time. Scripts read these, and early fits have nothing else.
    verdict: text.optional(),
    statements: sentences,
    doubts: sentences,
  },
  anObject,
)

export type FitEvidence = z.output<typeof evidenceSchema>

/** What a device that is fitted to files saves besides its fit. */
export const fitSettings = {
  /** Its files are converted to these, and its parameters, gain and step duration are in them. */
  units: z
    .strictObject(
      { drive: shortText.optional(), response: shortText.optional(), time: shortText.optional() },
      anObject,
    )
    .optional(),
  /** The settings that a fit filled in, by study path. The next fit renews those that still have these values. */
  filledIn: z.record(text, number, anObject).optional(),
}
