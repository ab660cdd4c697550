import { limits, valueAt, withValue, type Problem } from '../../core/base'
import type { DataSection } from '../../core/data/file-settings'
import { fieldTitle, formSectionsOf, sweepableFields, type Field } from '../../core/study/fields'
import type { Study, StudyDraft } from '../../core/study/schema'
import { idsOf } from '../../core/tasks/metric'
import { metricsOf } from '../../core/tasks/registry'
import { textOf } from './number-text'

export interface FieldModel extends Field {
  title: string
  value: unknown
  placeholder: string
  /** The value, or else what takes its place. */
  inForce: unknown
  /** What a sweep of this setting would vary, if there can be one more. */
  sweepPath?: string
  error?: string
}

export interface AxisModel {
  path: string
  settings: Record<string, unknown>
  error?: string
}

function isWithin({ path }: Problem, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`)
}

/** Settings that may stay without a value. */
const UNSET_KEYS = /\.(stepDuration|lag|filling)$/

function placeholderOf(field: Field, study?: Study): string {
  // What is fitted to a data file has no fixed default.
  const fallback = valueAt(study, field.path) ?? field.default
  if (typeof fallback === 'number' && fallback !== field.default) return textOf(+fallback.toPrecision(6))
  if (fallback === undefined && UNSET_KEYS.test(field.path)) return 'none'
  return fallback === undefined ? 'from the file' : textOf(fallback) || 'none'
}

function helpOf(field: Field, value: unknown, isSwept: boolean): string {
  if (isSwept) return `${field.help} The sweep overrides this value.`
  // An empty field shows its default as the placeholder.
  const hidesDefault = value !== undefined && field.default !== undefined && field.type !== 'choices'
  return hidesDefault ? `${field.help} Default: ${textOf(field.default) || 'none'}.` : field.help
}

export function nameOf(draft: StudyDraft): string {
  return textOf(draft.name) || 'Untitled study'
}

export function axesIn(draft: StudyDraft): Record<string, unknown>[] {
  return Array.isArray(draft.sweep) ? draft.sweep.map((axis: object) => ({ ...axis })) : []
}

/** Everything the form shows. Each problem goes to its field, or to `strays` if the form has none for it. */
export function buildForm(draft: StudyDraft, problems: Problem[], study?: Study) {
  const strays = new Set(problems)
  const faulty: string[] = []
  const claim = (path: string, title: string, describe = ({ message }: Problem) => message) => {
    const own = problems.filter((problem) => isWithin(problem, path))
    own.forEach((problem) => strays.delete(problem))
    if (own.length > 0) faulty.push(title)
    return own.map(describe).join(' ') || undefined
  }

  const swept = new Set(axesIn(draft).map(({ parameter }) => parameter))
  const sweepable = swept.size < limits.sweepAxes ? sweepableFields(draft) : []
  const unswept = sweepable.map(({ path }) => path).filter((path) => !swept.has(path))
  const sections = formSectionsOf(draft).map(({ title, fields }) => ({
    title,
    fields: fields.map((field): FieldModel => ({
      ...field,
      title: fieldTitle(field),
      value: valueAt(draft, field.path),
      inForce: valueAt(draft, field.path) ?? valueAt(study, field.path) ?? field.default,
      choices: field.type === 'metric' && study ? idsOf(metricsOf(study.task)) : field.choices,
      placeholder: swept.has(field.path) ? 'swept' : placeholderOf(field, study),
      help: helpOf(field, valueAt(draft, field.path), swept.has(field.path)),
      sweepPath: unswept.find((path) => path === field.path || path.startsWith(`${field.path}.`)),
      error: claim(field.path, fieldTitle(field)),
    })),
  }))
  const axes = axesIn(draft).map((settings, a): AxisModel => {
    const withKey = ({ path, message }: Problem) => [path.split('.')[2], message].filter(Boolean).join(': ')
    return { path: `sweep.${a}`, settings, error: claim(`sweep.${a}`, `Axis ${a + 1}`, withKey) }
  })
  const parameters = sweepableFields(draft).map((field) => ({ label: fieldTitle(field), value: field.path }))
  return { sections, axes, parameters, faulty, strays: [...strays] }
}

export type FormModel = ReturnType<typeof buildForm>

/** Keeps the settings that the new kind of task or device shares with the old. */
export function withKind(draft: StudyDraft, section: DataSection, kind: string): StudyDraft {
  const bare = withValue(draft, section, { kind })
  const before = formSectionsOf(draft).flatMap(({ fields }) => fields)
  return formSectionsOf(bare)
    .flatMap(({ fields }) => fields)
    .filter(
      ({ path, type }) =>
        path.startsWith(`${section}.`) && before.some((old) => old.path === path && old.type === type),
    )
    .reduce((changed, { path }) => withValue(changed, path, valueAt(draft, path)), bare)
}
