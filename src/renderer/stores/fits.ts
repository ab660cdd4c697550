import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import { InputError } from '../../core/base'
import type { StudyDraft } from '../../core/study/schema'
import { nameOf } from '../form/form-model'
import { call } from '../host/client'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useStudies } from './studies'

/** What a fit changed, on top of what the user changed meanwhile in other sections of the study. */
function withFit(present: StudyDraft, before: StudyDraft, fitted: StudyDraft): StudyDraft {
  const differs = (draft: StudyDraft, key: string) =>
    JSON.stringify(draft[key]) !== JSON.stringify(before[key])
  const keys = Object.keys({ ...before, ...fitted }).filter((key) => key === 'device' || differs(fitted, key))
  if (keys.some((key) => differs(present, key)))
    throw new InputError('Settings that the fit replaces were edited while it ran. Fit again.')
  return { ...present, ...Object.fromEntries(keys.map((key) => [key, fitted[key]])) }
}

/** The fits of equations, by study. Each goes on whatever the window shows. */
export const useFits = defineStore('fits', () => {
  const [studies, navigation, notices] = [useStudies(), useNavigation(), useNotices()]
  const underWay = shallowReactive(new Map<string, AbortController>())
  const failures = shallowReactive(new Map<string, { draft?: StudyDraft; message: string }>())

  async function start(studyId: string): Promise<void> {
    const [draft, stopper] = [studies.draftOf(studyId), new AbortController()]
    if (!draft || underWay.has(studyId)) return
    const isShown = () =>
      navigation.screen === 'study' && navigation.formTab === 'study' && studies.selected?.id === studyId
    underWay.set(studyId, stopper)
    failures.delete(studyId)
    try {
      const fitted = await call('fitEquations', { draft }, stopper.signal)
      const present = studies.draftOf(studyId)
      if (stopper.signal.aborted || !present) return
      studies.edit(studyId, withFit(present, draft, fitted))
      if (isShown()) navigation.resultTab = 'device'
      else notices.succeed(`The equations of "${nameOf(present)}" are fitted.`)
    } catch (error) {
      if (stopper.signal.aborted) return
      const { message } = error as Error
      failures.set(studyId, { draft: studies.draftOf(studyId), message })
      if (!isShown()) notices.fail(`The fit of "${nameOf(draft)}" failed. ${message}`)
    } finally {
      underWay.delete(studyId)
    }
  }

  /** Why the last fit failed, until the study is edited. */
  function failureOf(studyId: string): string | undefined {
    const { draft, message } = failures.get(studyId) ?? {}
    return JSON.stringify(draft) === JSON.stringify(studies.draftOf(studyId)) ? message : undefined
  }

  return { underWay, start, failureOf }
})
