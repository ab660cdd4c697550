import { closest } from 'fastest-levenshtein'
import { deviceKindOf } from '../devices/registry'
import type { Problem } from '../input-error'
import { taskKindOf } from '../tasks/registry'
import { sweepableFields } from './fields'
import { limits } from './limits'
import type { AxisSettings, Study } from './schema'
import { axesOf, pointCount } from './sweep'

function axisShapeProblem({ from, to, steps, values, scale }: AxisSettings): string | undefined {
  const range = [from, to, steps].filter((value) => value !== undefined)
  if (range.length !== (values ? 0 : 3)) return 'Give either "values", or all of "from", "to" and "steps".'
  if (scale === 'log' && (values ?? range).some((value) => value <= 0))
    return 'A logarithmic axis cannot reach zero or below. Use positive values, or a linear scale.'
  if (values && new Set(values).size < values.length) return 'A value is listed twice. Remove the repeat.'
  if (steps === 1 && from !== to) return 'One step cannot reach from "from" to "to". Use 2 or more steps.'
}

export function sweepProblems(study: Study): Problem[] {
  const fields = new Map(sweepableFields(study).map((field) => [field.path, field]))
  const problems = study.sweep.flatMap((axis, a): Problem[] => {
    const { parameter } = axis
    const path = `sweep.${a}.parameter`
    if (!fields.has(parameter)) {
      const nearest = closest(parameter.slice(0, 100), [...fields.keys()])
      return [{ path, message: `"${parameter}" is not a numeric setting. Did you mean "${nearest}"?` }]
    }
    if (study.sweep.findIndex((other) => other.parameter === parameter) < a)
      return [{ path, message: `${parameter} is swept twice. Remove one of the axes.` }]
    const message = axisShapeProblem(axis)
    return message ? [{ path: `sweep.${a}`, message }] : []
  })
  if (problems.length > 0) return problems

  const axes = axesOf(study)
  const points = pointCount(axes)
  const masks = axes.find(({ parameter }) => parameter === 'realisations')?.values ?? [study.realisations]
  if (points > limits.sweepPoints || points * Math.max(...masks) > limits.trainings) {
    const limit = `${limits.sweepPoints} points and ${limits.trainings} trainings (points × masks)`
    return [{ path: 'sweep', message: `A run is limited to ${limit}. Use fewer steps or masks.` }]
  }
  return axes.flatMap(({ parameter, values }, a) => {
    const schema = fields.get(parameter)?.schema
    const error = values.map((value) => schema?.safeParse(value).error).find(Boolean)
    return error ? [{ path: `sweep.${a}`, message: `For ${parameter}, ${error.issues[0].message}` }] : []
  })
}

/** The rules that tie one setting to another. */
export function settingProblems({ task, device, input, readout, split, baselines }: Study): Problem[] {
  const problems = deviceKindOf(device).check(device)
  const report = (path: string, message: string) => problems.push({ path, message })

  if (baselines.includes('persistence') && !('horizon' in task))
    report('baselines', 'Persistence needs a series to forecast. Remove it, or choose another task.')
  const delay = Math.max(0, ...readout.stateDelays)
  if (delay > split.buffer)
    report(
      'readout.stateDelays',
      `The delay ${delay} is beyond the buffer of ${split.buffer}. Shorten it, or raise split.buffer to ${delay}.`,
    )
  const features = input.maskLength * (1 + readout.stateDelays.length)
  if (features > limits.features)
    report(
      'input.maskLength',
      `With its delays the readout has ${features} features, over the limit of ${limits.features}. Use a shorter mask or fewer delays.`,
    )
  const inputCount = taskKindOf(task).inputCount(task)
  if (input.mask && input.mask.length !== inputCount)
    report('input.mask', `The mask has ${input.mask.length} rows. Give one per input: ${inputCount}.`)
  if (input.mask?.some((row) => row.length !== input.maskLength))
    report(
      'input.mask',
      `Every row must hold ${input.maskLength} values. Make the rows equally long, and do not set or sweep input.maskLength.`,
    )
  return problems
}
