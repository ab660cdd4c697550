import { capacity } from './capacity'
import { closedLoop, closedLoopMackeyGlass } from './closed-loop'
import { closedLoopSeries } from './closed-loop-series'
import { consistency } from './consistency'
import { fileLabels } from './file-labels'
import { fileSeries } from './file-series'
import { henon } from './henon'
import { ipc } from './ipc'
import { lorenz } from './lorenz'
import { mackeyGlass } from './mackey-glass'
import { memory } from './memory'
import { narma, narma10 } from './narma'
import { parity } from './parity'
import { ranks } from './ranks'
import { sineSquare } from './sine-square'
import { waves } from './waves'

/** Every kind of task, in the order of the form. */
export const taskKinds = [
  capacity,
  lorenz,
  mackeyGlass,
  henon,
  fileSeries,
  memory,
  ipc,
  narma10,
  narma,
  waves,
  sineSquare,
  parity,
  fileLabels,
  closedLoop,
  closedLoopMackeyGlass,
  closedLoopSeries,
  ranks,
  consistency,
]
