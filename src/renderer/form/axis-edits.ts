import { valueAt, withValue } from '../../core/base'
import { sweepableFields } from '../../core/study/fields'
import type { StudyDraft } from '../../core/study/schema'
import { axesIn } from './form-model'

type AxisDraft = Record<string, unknown>

const STEPS = 11

/** A range around the setting's present value, so that a new axis starts out sensible. */
export function axisOver(draft: StudyDraft, parameter: string): AxisDraft {
  const field = sweepableFields(draft).find(({ path }) => path === parameter)
  if (field?.choices) return { parameter, values: field.choices }
  const present = valueAt(draft, parameter) ?? field?.default
  if (typeof present !== 'number' || present === 0) return { parameter, from: 0, to: 1, steps: STEPS }
  if (parameter === 'readout.ridge') return { parameter, from: 1e-9, to: 0.1, steps: 9, scale: 'log' }
  const half = field?.type === 'integer' ? Math.ceil(present / 2) : present / 2
  return { parameter, from: Math.min(half, 2 * present), to: Math.max(half, 2 * present), steps: STEPS }
}

export function withNewAxis(draft: StudyDraft, wanted = 'input.gain'): StudyDraft {
  const axes = axesIn(draft)
  const parameter = [wanted, 'device.a1', ...sweepableFields(draft).map(({ path }) => path)].find((path) =>
    axes.every((axis) => axis.parameter !== path),
  )
  return parameter ? withValue(draft, 'sweep', [...axes, axisOver(draft, parameter)]) : draft
}

export function asList({ parameter, scale, from, to }: AxisDraft): AxisDraft {
  return { parameter, scale, values: [from, to].filter((end) => end !== undefined) }
}

export function asRange({ parameter, scale, values }: AxisDraft): AxisDraft {
  const list: unknown[] = Array.isArray(values) ? values : []
  return { parameter, scale, from: list[0], to: list.at(-1), steps: Math.max(2, list.length) }
}
