import type { z } from 'zod'
import { capacity, capacitySchema } from './capacity'
import { closedLoop, closedLoopSchema } from './closed-loop'
import { consistency, consistencySchema } from './consistency'
import { fileSeries, fileSeriesSchema } from './file-series'
import { ipc, ipcSchema } from './ipc'
import { lorenz, lorenzSchema } from './lorenz'
import { mackeyGlass, mackeyGlassSchema } from './mackey-glass'
import { memory, memorySchema } from './memory'
import { narma, narmaSchema } from './narma'
import type { Scoring } from './scoring'
import type { TaskKind } from './task-kind'

export const taskSchemas = [
  capacitySchema,
  lorenzSchema,
  mackeyGlassSchema,
  fileSeriesSchema,
  memorySchema,
  ipcSchema,
  narmaSchema,
  closedLoopSchema,
  consistencySchema,
] as const
export const taskKinds = {
  capacity,
  lorenz,
  'mackey-glass': mackeyGlass,
  series: fileSeries,
  memory,
  ipc,
  narma10: narma,
  'closed-loop': closedLoop,
  consistency,
}

export type Task = z.output<(typeof taskSchemas)[number]>

export function taskKindOf(task: Task): TaskKind<Task> {
  return taskKinds[task.kind]
}

export const scoringOf = (task: Task): Scoring => taskKindOf(task).scoring(task)
export const metricsOf = (task: Task) => scoringOf(task).metrics
export const headlineOf = (task: Task) => scoringOf(task).headline
