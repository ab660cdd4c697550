import { presets } from '../study/presets'
import { parseStudy } from '../study/parse'
import { type NamedPage, panelOfRun, WIDE_PAGE } from './document'

/** The one figure of the paper that takes more than one study. */
export const FIGURE_5 = {
  id: 'fig5',
  name: 'Fig. 5',
  description: 'Lorenz and Mackey-Glass errors side by side',
  presets: presets.filter(({ id }) => id === 'fig5a' || id === 'fig5b'),
}

/** `runIds` are those of its presets, in their order. */
export function figure5Of(runIds: string[]): NamedPage {
  const panels = FIGURE_5.presets.map(({ draft }, p) => panelOfRun(runIds[p], parseStudy(draft).figure))
  return { name: FIGURE_5.name, panels, settings: WIDE_PAGE }
}
