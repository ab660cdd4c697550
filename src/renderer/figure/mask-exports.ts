import type { FigureView, ShownMask } from '../../core/figures/sources'
import { listMaskTables, type MaskTable, maskTables } from '../../core/results/mask-table-titles'
import type { MenuItem } from '../controls/MenuButton.vue'
import { useDevices } from '../stores/devices'
import { useFiles } from '../stores/files'
import { useProject } from '../stores/project'

function exportTable({ choice, study }: ShownMask, table: MaskTable): unknown {
  if (table !== 'drive') return useFiles().save('exportMaskTable', { ...choice, table })
  // A drive has a dialog, which fits it to the generator.
  useDevices().driveToExport = {
    title: `The drive of mask ${choice.realisation}`,
    draft: { ...study, sweep: [] },
    realisation: choice.realisation,
    originId: useProject().runOf(choice.runId)?.studyId,
  }
}

/** The tables of each mask that a figure shows, under a heading that says which mask that is. */
export function listMaskExports({ panels }: FigureView): MenuItem[] {
  return panels.flatMap(({ mask, letters }) => {
    if (!mask) return []
    const heading = `CSV of mask ${mask.choice.realisation}${panels.length > 1 ? ` in ${letters}` : ''}`
    return listMaskTables(mask.study).map((table, t) => ({
      heading: t === 0 ? heading : undefined,
      label: maskTables[table],
      act: () => exportTable(mask, table),
    }))
  })
}
