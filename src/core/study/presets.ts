import furtherStudies from '../../../resources/presets/beyond.json'
import paperStudies from '../../../resources/presets/paper.json'
import { readyEquations } from '../devices/equations/ready-made'
import type { StudyDraft } from './schema'

export interface Preset {
  id: string
  description: string
  draft: StudyDraft
}

export const paperPresets: Preset[] = paperStudies

/** A preset may name ready-made equations in place of giving a device. */
function withEquations({ equations, ...preset }: Preset & { equations?: string }): Preset {
  const device = equations && { kind: 'equations', ...readyEquations[equations].equations }
  return device ? { ...preset, draft: { ...preset.draft, device } } : preset
}

/** Those beyond the paper, by the question that they answer. */
export const presetGroups = furtherStudies.map(({ question, presets }) => ({
  question,
  presets: presets.map(withEquations),
}))
export const presets = [...paperPresets, ...presetGroups.flatMap((group) => group.presets)]
