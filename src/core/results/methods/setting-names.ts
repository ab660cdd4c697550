// What a methods section calls each setting. A form's label, such as "Masks", is too terse for a sentence.
import { escapeProse, mention, subscript } from '../../base'
import type { Field } from '../../study/fields'

type Naming = [name: string, symbol?: string]

/** A setting with no symbol here keeps that of its field. No two may share one, whatever the task and the device. */
const NAMINGS: Record<string, Naming | undefined> = {
  'task.bits': ['number of bits', 'N_parity'],
  'task.commonEnd': ['length of the common end', 'N_end'],
  'task.horizon': ['horizon', 'H'],
  'task.length': ['forecast length', 'N_ahead'],
  'task.maxDegree': ['highest degree', 'D_max'],
  'task.maxDelay': ['longest delay', 'd_max'],
  'task.maxOrder': ['highest order', 'n_max'],
  'task.period': ['period', 'T'],
  'task.starts': ['number of forecasts', 'N_forecasts'],
  'task.steps': ['number of steps', 'N_steps'],
  'task.streamLength': ['stream length', 'N_stream'],
  'task.sumFrom': ['first summed delay', 'd_min'],
  'task.surrogates': ['number of shuffled targets', 'N_shuffled'],
  'task.threshold': ['threshold', 'ε_rank'],
  'task.tolerance': ['tolerance', 'ε_valid'],
  'task.warmUp': ['warm-up', 'N_warm'],
  'device.centreSpread': ['spread of the centres', 's'],
  'device.filling': ['filling', 'f'],
  'device.halfWidth': ['mean half-width', 'h'],
  'device.lag': ['time constant'],
  'device.relays': ['number of relays', 'N_relays'],
  'device.scale': ['scale', 'I_scale'],
  'device.settlingRows': ['number of settling rows', 'N_settle'],
  'device.thresholdHigh': ['high threshold', 'V_high'],
  'device.thresholdLow': ['low threshold', 'V_low'],
  'network.nodes': ['number of nodes'],
  'network.spread': ['spread', 'σ_nodes'],
  'readout.bits': ['resolution', 'N_bits'],
  'readout.noise': ['read-out noise', 'σ_read'],
  'readout.ridge': ['penalty'],
  'split.buffer': ['buffer length', 'N_buffer'],
  'split.folds': ['number of folds', 'N_folds'],
  'split.gap': ['length of the second buffer', 'N_gap'],
  'split.test': ['test length', 'N_test'],
  'split.train': ['training length', 'N_train'],
  historyLength: ['number of past inputs', 'N_past'],
  realisations: ['number of masks', 'N_masks'],
  seed: ['random seed'],
}

/** The items of a list, by their place in it. */
const ITEM_NAMINGS: Record<string, ((place: number) => Naming) | undefined> = {
  'device.branch1': (power) => ['coefficient', `c${subscript(power)}`],
  'device.branch2': (power) => ['coefficient', `c′${subscript(power)}`],
  'input.delays': (place) => ['input delay', `d_in${place + 1}`],
  'readout.stateDelays': (place) => ['response delay', `d_out${place + 1}`],
}

/** `symbol` is a formula. A name that the user chose stays in quotes, apart from the symbols that it might equal. */
export function namingOf({ path, label, symbol, isOwn }: Field): { title: string; symbol?: string } {
  const plain = escapeProse(`${label[0].toLowerCase()}${label.slice(1)}`)
  if (isOwn) return { title: `the ${plain} ${mention(symbol ?? '')}` }
  const [, list, place] = /^(.+)\.(\d+)$/.exec(path) ?? []
  const [name, own = symbol] = ITEM_NAMINGS[list]?.(+place) ?? NAMINGS[path] ?? [plain]
  return { title: `the ${name}${own ? ` $${own}$` : ''}`, symbol: own }
}
