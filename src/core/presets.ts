import paperStudies from '../../resources/presets/paper.json'
import type { StudyDraft } from './study/schema'

export interface Preset {
  id: string
  description: string
  draft: StudyDraft
}

export const presets: Preset[] = paperStudies
