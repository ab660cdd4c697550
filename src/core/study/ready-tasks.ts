/** The tasks for which a fitted device gets a study that finds its best drive, and the score that each is judged by. */
export const readyTasks = {
  capacity: { label: 'Capacities', metric: 'Csum' },
  memory: { label: 'Memory', metric: 'MCsum' },
  'mackey-glass': { label: 'Mackey-Glass', metric: 'nrmse:x' },
  lorenz: { label: 'Lorenz', metric: 'nrmse:z' },
}
export type ReadyTask = keyof typeof readyTasks
