// Every device turns drives into responses in place. `device` is its parameters, `memory` what one copy remembers,
// and `noise` its threshold shifts or 0. ../../device-layouts.ts lays them out.
import { addProduct } from '../vectors'
import { advanceBranches, averageBranches, Branches, stepBranches } from './branches'
import { advanceDynamic, Dynamic } from './dynamic'
import { advanceEverett, Everett } from './everett'
import { advanceRelays } from './relays'

export enum Rule {
  Branches,
  MeanOfBranches,
  Relays,
  Everett,
  Compiled,
  Dynamic,
}

/** The place in the table of functions at which the host puts a compiled device. */
const COMPILED_SLOT = 1

/** One device takes `count` steps. Branches also overwrite the value after an odd count. */
export function advanceDevice(
  rule: Rule,
  device: usize,
  memory: usize,
  values: usize,
  noise: usize,
  count: i32,
): void {
  if (rule == Rule.Branches) advanceBranches(changetype<Branches>(device), memory, values, noise, count)
  else if (rule == Rule.MeanOfBranches) averageBranches(changetype<Branches>(device), values, count)
  else if (rule == Rule.Relays) advanceRelays(device, memory, values, noise, count)
  else if (rule == Rule.Compiled) call_indirect<void>(COMPILED_SLOT, device, memory, values, noise, count)
  else if (rule == Rule.Dynamic) advanceDynamic(changetype<Dynamic>(device), memory, values, count)
  else advanceEverett(changetype<Everett>(device), memory, values, noise, count)
}

/** An even number of devices, whose memories are `memoryBytes` apart, take one step each. */
export function stepDevices(
  rule: Rule,
  device: usize,
  memories: usize,
  memoryBytes: i32,
  values: usize,
  noise: usize,
  nodes: i32,
): void {
  if (rule == Rule.Branches) stepBranches(changetype<Branches>(device), memories, values, noise, nodes)
  else if (rule == Rule.MeanOfBranches) averageBranches(changetype<Branches>(device), values, nodes)
  else
    for (let n = 0; n < nodes; n++)
      advanceDevice(rule, device, memories + n * memoryBytes, values + n * 8, noise ? noise + n * 8 : 0, 1)
}

/** The rule of devices/lag.ts over `count` steps of one device. `felt` holds its last felt drive, at first NaN. */
export function advanceLag(left: f64, felt: usize, values: usize, count: i32): void {
  let last = load<f64>(felt)
  if (isNaN(last)) last = load<f64>(values)
  for (const end = values + count * 8; values < end; values += 8) {
    const drive = load<f64>(values)
    store<f64>(values, (last = drive + left * (last - drive)))
  }
  store<f64>(felt, last)
}

/** The same over one step of an even number of devices. */
export function stepLags(left: f64, felt: usize, values: usize, nodes: i32): void {
  for (let at = 0; at < nodes * 8; at += 16) {
    const drives = v128.load(values + at)
    const last = v128.load(felt + at)
    const gaps = v128.and(f64x2.sub(last, drives), f64x2.eq(last, last))
    const now = addProduct(drives, f64x2.splat(left), gaps)
    v128.store(felt + at, now)
    v128.store(values + at, now)
  }
}
