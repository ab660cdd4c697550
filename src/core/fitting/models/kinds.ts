import type { FitModel } from '../model'
import { curve } from './curve/model'
import { dynamic } from './dynamic/model'
import { preisach } from './preisach/model'
import { twoBranch } from './two-branch/model'

/** Every model of a measured device, from the simplest up. Of two that predict as well, the earlier is picked. */
export const models: FitModel[] = [curve, twoBranch, preisach, dynamic]
