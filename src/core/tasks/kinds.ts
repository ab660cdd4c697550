import { capacity } from './capacity'
import { closedLoop } from './closed-loop'
import { consistency } from './consistency'
import { fileSeries } from './file-series'
import { ipc } from './ipc'
import { lorenz } from './lorenz'
import { mackeyGlass } from './mackey-glass'
import { memory } from './memory'
import { narma } from './narma'

/** Every kind of task, in the order of the form. */
export const taskKinds = [
  capacity,
  lorenz,
  mackeyGlass,
  fileSeries,
  memory,
  ipc,
  narma,
  closedLoop,
  consistency,
]
