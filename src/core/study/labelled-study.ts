import { limits, sum } from '../base'
import type { LabelChoice, LikelyLabels } from '../measurements/likely-labels'
import type { StudyDraft } from './schema'

/** How a study that we generate takes a labelled file, unless the user says otherwise. */
export function suggestLabelling({ inputs }: LikelyLabels, choice: LabelChoice, recordings: number) {
  const isSeparate = recordings > 1 && choice.spansRecordings
  return {
    label: choice.label,
    inputs: inputs.filter((name) => name !== choice.label).slice(0, limits.columns),
    recordings: recordings > 1 ? (isSeparate ? 'separate' : 'joined') : undefined,
    // Folds deal separate recordings evenly in any order.
    shuffle: (choice.isSorted && !isSeparate) || undefined,
  }
}

const ROWS_PER_STEP = 5

/** Cross-validated, since labelled files are often short. `task` has the file and the keys of {@link suggestLabelling}. */
export function labelledStudy(name: string, task: StudyDraft, { classes }: LabelChoice): StudyDraft {
  const rows = sum(classes.map((own) => own.rows))
  const areIndependent = task.shuffle === true && task.recordings !== 'separate'
  return {
    name: [...name].slice(0, 80).join(''),
    task: { kind: 'labels', ...task },
    input: { gain: 4, maskLength: Math.min(50, Math.ceil(rows / ROWS_PER_STEP)) },
    readout: { ridgeChoice: 'validation' },
    split: { folds: 5, buffer: areIndependent ? 0 : undefined },
    realisations: 20,
    baselines: ['linear'],
    measures: ['standardError'],
  }
}
