import type { z } from 'zod'
import { createRegistry, type KindSchema } from '../base'
import { taskKinds } from './kinds'
import type { Scoring } from './scoring'
import type { TaskKind } from './task-kind'

export const taskRegistry = createRegistry(taskKinds)

export type Task = z.output<typeof taskRegistry.schema>

export function taskKindOf(task: Task): TaskKind<KindSchema, Task> {
  return taskRegistry.named(task.kind)
}

export const scoringOf = (task: Task): Scoring => taskKindOf(task).scoring(task)
export const metricsOf = (task: Task) => scoringOf(task).metrics
