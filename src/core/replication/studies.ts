import { presets } from '../study/presets'
import type { StudyDraft } from '../study/schema'

const QUICK_MASKS = { usual: 12, fig6: 200 }

function linearSaturation(kind: string, name: string, metric: string): StudyDraft {
  return {
    name,
    task: { kind },
    device: { a1: 0.5, b1: 0 },
    sweep: [{ parameter: 'input.maskLength', values: [1, 2, 3, 4, 5, 7, 10, 20, 50, 100], scale: 'log' }],
    figure: { metrics: [metric], scales: { nrmse: { min: 0, max: 1 } }, width: 86 },
  }
}

const paperFigures = ['fig2', 'fig3', 'fig4', 'fig5a', 'fig5b', 'fig6', 'fig7'] as const

/** The paper states where the linear levels saturate, but has no figure of it. */
const extras = {
  linearLorenz: linearSaturation('lorenz', 'Linear device on Lorenz', 'nrmse:z'),
  linearMackeyGlass: linearSaturation('mackey-glass', 'Linear device on Mackey-Glass', 'nrmse:x'),
}

export type ReplicationId = (typeof paperFigures)[number] | keyof typeof extras

export function replicationStudies(isQuick: boolean): { id: ReplicationId; draft: StudyDraft }[] {
  const figures = paperFigures.map((id) => ({ id, draft: presets.find((preset) => preset.id === id)!.draft }))
  const others = Object.entries(extras).map(([id, draft]) => ({ id: id as ReplicationId, draft }))
  return [...figures, ...others].map(({ id, draft }) => {
    const realisations = id === 'fig6' ? QUICK_MASKS.fig6 : QUICK_MASKS.usual
    return { id, draft: isQuick ? { ...draft, name: `${draft.name} (quick)`, realisations } : draft }
  })
}
