import { isRecord } from '../../base'
import { doubtsAbout } from '../../data/doubts'
import { dataSections } from '../../data/file-settings'
import { withCompanions } from '../../data/table'
import { recordedOf } from '../../devices/registry'
import type { Check } from './check'

/** A fitted device has the doubts about its files among those about its fit. */
export const doubtfulFile: Check = ({ study, series }) => {
  const doubts = dataSections.flatMap((section) => {
    const first = section === 'task' || recordedOf(study.device) ? series?.data[section] : undefined
    const settings: Record<string, unknown> = isRecord(study[section]) ? study[section] : {}
    // A label is read as text, so what is doubtful about its numbers does not matter.
    const named = Object.values<unknown>({ ...settings, label: [], classes: [] }).flat()
    return (first ? withCompanions(first) : []).flatMap((table) => {
      const used = [...table.columns.keys()].filter((c) => named.includes(first!.columns[c]))
      return doubtsAbout(
        table,
        used,
        used.find((c) => table.columns[c] === settings.time),
      )
    })
  })
  return [...new Set(doubts)]
}
