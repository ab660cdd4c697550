// What a study keeps when its task or its device becomes another kind.
import { unlessRefused, valueAt, withValue } from '../../core/base'
import type { DataSection } from '../../core/data/file-settings'
import { deviceRegistry } from '../../core/devices/registry'
import { fieldsOf } from '../../core/study/labels'
import { parseStudy } from '../../core/study/parse'
import { type Baseline, baselines } from '../../core/study/references'
import { settingProblems } from '../../core/study/rules'
import type { StudyDraft } from '../../core/study/schema'
import { taskRegistry } from '../../core/tasks/registry'

const registries = { task: taskRegistry, device: deviceRegistry }
const kindIn = (draft: StudyDraft, section: DataSection) =>
  registries[section].named(valueAt(draft, `${section}.kind`))

function needsFile(draft: StudyDraft, section: DataSection): boolean {
  return fieldsOf(draft).get(`${section}.file`)?.schema.safeParse(undefined).success === false
}

/** Takes over what `source` sets, as far as both kinds have it. */
function withShared(draft: StudyDraft, section: DataSection, source: StudyDraft): StudyDraft {
  const [fields, theirs] = [fieldsOf(draft), fieldsOf(source)]
  const shared = [...fields.values()]
    .filter(({ path, type }) => path.startsWith(`${section}.`) && theirs.get(path)?.type === type)
    .map(({ path }) => path)
  // A file is read as before.
  if (shared.includes(`${section}.file`) && valueAt(source, `${section}.file`))
    shared.push(`${section}.import`)
  const isOfSource = (path: string) => valueAt(source, path) !== undefined || path.endsWith('.import')
  const changed = shared
    .filter(isOfSource)
    .reduce((at, path) => withValue(at, path, valueAt(source, path)), draft)
  // Without its inputs, a series would take every column of a recording for one.
  const input = section === 'task' && fields.has('task.inputs') ? valueAt(source, 'task.input') : undefined
  return input === undefined ? changed : withValue(changed, 'task.inputs', [input])
}

/** The study's own rules decide. What a device that can read a file allows is known only to the host. */
function suits(baseline: Baseline, draft: StudyDraft): boolean {
  const task = { kind: valueAt(draft, 'task.kind'), ...(needsFile(draft, 'task') && { file: 'any' }) }
  const isSimulated = !fieldsOf(draft).has('device.file')
  const probe = { task, device: isSimulated ? draft.device : undefined, baselines: [baseline] }
  return !unlessRefused(() => settingProblems(parseStudy(probe)))?.some(({ path }) => path === 'baselines')
}

const baselinesOf = (draft?: StudyDraft) =>
  [draft?.baselines ?? []].flat().filter((name): name is Baseline => String(name) in baselines)

/**
 * The new kind starts as it was last left among the `earlier` drafts, or else with the last file if it needs one. What
 * it shares with the present kind stays. `unsuited` names the baselines that had to go.
 */
export function withKind(draft: StudyDraft, section: DataSection, kind: string, earlier: StudyDraft[]) {
  const fileOf = (other: StudyDraft) => valueAt(other, `${section}.file`)
  const bare = withValue(draft, section, { kind, ...registries[section].named(kind).starter })
  // The columns of another file would mislead.
  const usable = earlier.filter(
    (other) => !fileOf(draft) || !fileOf(other) || fileOf(other) === fileOf(draft),
  )
  const left = usable.findLast((other) => kindIn(other, section) === kindIn(bare, section))
  const start = left?.[section] ? withValue(bare, section, left[section]) : bare
  const lender = needsFile(bare, section) && !fileOf(start) ? usable.findLast(fileOf) : undefined
  const changed = withShared(lender ? withShared(start, section, lender) : start, section, draft)

  const returning = baselinesOf(left).filter((name) => !suits(name, draft))
  const kept = [...new Set([...baselinesOf(draft), ...returning])].filter((name) => suits(name, changed))
  return {
    changed: withValue(changed, 'baselines', kept.length > 0 ? kept : undefined),
    unsuited: baselinesOf(draft)
      .filter((name) => !kept.includes(name))
      .map((name) => baselines[name]),
  }
}
