import type { Baseline } from './references'

/** The tasks that a recording of the user's own input can be scored for, each with the baselines that say what its score is worth. */
export const ownInputTasks = {
  memory: ['linear'],
  capacity: ['linear'],
  ipc: ['linear'],
  narma: ['history', 'linear'],
  parity: ['history'],
  waves: ['history', 'linear'],
  series: ['history', 'persistence'],
} satisfies Record<string, Baseline[]>
export type OwnInputTask = keyof typeof ownInputTasks
