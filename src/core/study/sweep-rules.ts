import { likeliestWord, limits, type Problem } from '../base'
import { sweepableFields } from './fields'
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
      const nearest = likeliestWord(parameter.slice(0, 100), [...fields.keys()])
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
