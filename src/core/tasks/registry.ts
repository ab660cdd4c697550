import type { z } from 'zod'
import { capacity, capacitySchema } from './capacity'
import { fileSeries, fileSeriesSchema } from './file-series'
import { lorenz, lorenzSchema } from './lorenz'
import { mackeyGlass, mackeyGlassSchema } from './mackey-glass'
import type { TaskKind } from './task-kind'

export const taskSchemas = [capacitySchema, lorenzSchema, mackeyGlassSchema, fileSeriesSchema] as const
export const taskKinds = { capacity, lorenz, 'mackey-glass': mackeyGlass, series: fileSeries }

export type Task = z.output<(typeof taskSchemas)[number]>

export function taskKindOf(task: Task): TaskKind<Task> {
  return taskKinds[task.kind]
}

export function metricsOf(task: Task): string[] {
  const kind = taskKindOf(task)
  return kind.scoring.metrics(kind.targetNames(task))
}
