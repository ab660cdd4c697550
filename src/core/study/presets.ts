import furtherStudies from '../../../resources/presets/beyond.json'
import paperStudies from '../../../resources/presets/paper.json'
import type { StudyDraft } from './schema'

export interface Preset {
  id: string
  description: string
  draft: StudyDraft
}

export const paperPresets: Preset[] = paperStudies
export const furtherPresets: Preset[] = furtherStudies
export const presets = [...paperPresets, ...furtherPresets]
