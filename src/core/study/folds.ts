import { type Fold, validationSections } from '../base'
import { dealFolds, withoutTesting } from '../tasks/folds'
import { taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'
import type { Study } from './schema'

/** Two samples further apart than this share no input and no target. The buffer covers every delay. */
export function guardOf({ task, split }: Study): number {
  return (
    Math.max(split.buffer, taskKindOf(task).memoryOf?.(task) ?? 0) + ('horizon' in task ? task.horizon : 0)
  )
}

/** The samples by which a search picks are tested by no fold. */
export function foldsOf(study: Study, series: Series): Fold[] {
  const { split, search } = study
  const folds = dealFolds(split, series, guardOf(study))
  if (!split.folds || search.pick === 'nothing') return folds
  const [, held] = validationSections(split, search.validation)
  return folds.map((fold) => withoutTesting(fold, held))
}
