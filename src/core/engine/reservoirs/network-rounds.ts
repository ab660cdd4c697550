// The ways in which the kernels take a loaded network through a few samples.
import { counting } from '../../base'
import { accelerator, type Block, type DrawNoise, SCRATCH_PER_STEP } from '../../base/kernels/accelerated'
import { type DeviceKernel, rules } from '../../base/kernels/device-layouts'
import { loadLinks } from '../../base/kernels/link-layout'
import {
  type Address,
  allocate,
  copyIntegers,
  doubles,
  kernels,
  OVERRUN,
  reserve,
  roundUp,
} from '../../base/kernels/runtime'
import type { Workload } from '../workload'
import { findInnerSteps } from './inner-steps'
import type { Network, NetworkNode } from './network'
import type { NodeMemories } from './node-memories'
import type { Responder } from './reservoir'

/** The state of a network in kernel memory, with one entry for each lane. */
export interface LoadedNetwork {
  rule: number
  device: Address
  memories: NodeMemories
  leftOfLag: number
  felt: Address
  /** A round's drives, which become responses. The latest step's responses lie just before it. */
  values: Address
  /** 0 if there is none. */
  noise: Address
  drawNoise: DrawNoise
}

export interface Rounds {
  /** About how many values a round should have. */
  values: number
  prepare(network: Network, workload: Workload, loaded: LoadedNetwork): Responder
}

/** Coupled nodes step in pairs, so an odd number gets an idle one. */
export const lanesOf = ({ nodes, isCoupled }: Network) =>
  isCoupled ? roundUp(nodes.length, 2) : nodes.length

/** A row of weights for each input, then the spread's factors and biases. Each mask step has `lanes` columns. */
function loadDriveTable(nodes: NetworkNode[], steps: number, lanes: number): Address {
  const width = steps * lanes
  const inputCount = nodes[0].scaledMask.length
  const address = allocate((inputCount + 2) * width + OVERRUN)
  const table = doubles(address, (inputCount + 2) * width)
  nodes.forEach(({ scaledMask, stretch, bias }, n) => {
    for (let m = 0, at = n; m < steps; m++, at += lanes) {
      for (let i = 0; i < inputCount; i++) table[i * width + at] = scaledMask[i][m]
      table[inputCount * width + at] = 1 + stretch
      table[(inputCount + 1) * width + at] = bias
    }
  })
  return address
}

/** Prepares to write the drives of these nodes, side by side for each mask step. */
function loadDrives({ steps, offset }: Network, nodes: NetworkNode[], lanes: number, { inputs }: Workload) {
  const { fillDrives, distortDrives } = kernels()
  const width = steps * lanes
  const inputCount = nodes[0].scaledMask.length
  const weights = loadDriveTable(nodes, steps, lanes)
  const [factors, biases] = [inputCount, inputCount + 1].map((row) => weights + row * width * 8)
  const isDistorted = nodes.some(({ stretch, bias }) => stretch !== 0 || bias !== 0)
  return (first: number, count: number, out: Address) => {
    fillDrives(inputs + first * inputCount * 8, inputCount, count, weights, width, offset, out)
    if (isDistorted) distortDrives(out, count, width, factors, biases)
  }
}

/** Each node takes the whole round in turn. */
function advanceEach(network: Network, workload: Workload, loaded: LoadedNetwork): Responder {
  const { advanceLag, advanceDevice, scaleRows, copyRows } = kernels()
  const { rule, device, memories, leftOfLag, felt, values, noise, drawNoise } = loaded
  const { nodes, steps } = network
  const { centre, halfRange } = network.responseScale
  const fillers = nodes.map((node) => loadDrives(network, [node], 1, workload))
  return (first, count, out, stride) => {
    fillers.forEach((fillDrives, n) => {
      fillDrives(first, count, values)
      if (noise) drawNoise(first, count, n * steps, noise)
      if (leftOfLag > 0) advanceLag(leftOfLag, felt + n * 8, values, count * steps)
      advanceDevice(rule, device, memories.address + n * memories.spacing, values, noise, count * steps)
      if (centre === 0 && halfRange === 1) copyRows(values, count, steps, out + n * steps * 8, stride)
      else scaleRows(values, count, steps, out + n * steps * 8, stride, centre, halfRange)
    })
  }
}

/** All nodes take each mask step together. */
function advanceTogether(network: Network, workload: Workload, loaded: LoadedNetwork): Responder {
  const { advanceCoupled, copyRows, pickRows } = kernels()
  const { rule, device, memories, leftOfLag, felt, values, noise, drawNoise } = loaded
  const { nodes, steps } = network
  const { centre, halfRange } = network.responseScale
  const lanes = lanesOf(network)
  const fillDrives = loadDrives(network, nodes, lanes, workload)
  const byNode = copyIntegers(nodes.flatMap((_, n) => counting(0, steps - 1).map((m) => (m * lanes + n) * 8)))
  const links = [loadLinks(nodes.map((node) => node.links)), nodes[0].links.length] as const
  return (first, count, out, stride) => {
    fillDrives(first, count, values)
    if (noise) nodes.forEach((_, n) => drawNoise(first, count, n * steps, noise + n * 8))
    const devices = [
      rule,
      device,
      memories.address,
      memories.spacing,
      leftOfLag,
      felt,
      centre,
      halfRange,
    ] as const
    advanceCoupled(...devices, ...links, lanes, values, noise, count * steps)
    pickRows(values, steps * lanes, byNode, count, nodes.length * steps, out, stride)
    copyRows(values + (count * steps - 1) * lanes * 8, 1, lanes, values - lanes * 8, lanes)
  }
}

/** Prepares to tell the accelerator of a block of these nodes. */
function loadBlocks(network: Network, nodes: NetworkNode[], lanes: number, { inputs }: Workload) {
  const { steps, offset } = network
  const { centre, halfRange } = network.responseScale
  const [table, inputCount] = [loadDriveTable(nodes, steps, lanes), nodes[0].scaledMask.length]
  return (first: number, count: number, out: Address, stride: number): Block => {
    const own = inputs + first * inputCount * 8
    return [table, own, inputCount, offset, centre, halfRange, steps, count, out, stride]
  }
}

/** For branches, the accelerator does in one call what the two above do in several. */
function advanceBranches(network: Network, workload: Workload, loaded: LoadedNetwork): Responder {
  const [native, { memory }] = [accelerator()!, kernels()]
  const { device, memories, values, noise, drawNoise } = loaded
  const { nodes, steps, isCoupled } = network
  const lanes = isCoupled ? lanesOf(network) : 1
  const groups = isCoupled ? [nodes] : nodes.map((node) => [node])
  const blocks = groups.map((group) => loadBlocks(network, group, lanes, workload))
  const links = [groups[0].length, loadLinks(nodes.map((node) => node.links)), nodes[0].links.length] as const
  return (first, count, out, stride) =>
    groups.forEach((group, g) => {
      if (noise) group.forEach((_, n) => drawNoise(first, count, (g + n) * steps, noise + n * 8))
      const block = blocks[g](first, count, out + g * steps * 8, stride)
      const switches = [device, memories.address + g * memories.spacing, noise, values] as const
      native.advanceBranches(memory.buffer, ...block, ...switches, ...links, values - lanes * 8)
    })
}

/** It takes a whole block, since it has a sample in each lane. */
function advanceEverett(
  network: Network,
  workload: Workload,
  { device, memories }: LoadedNetwork,
): Responder {
  const [native, { memory }] = [accelerator()!, kernels()]
  const { nodes, steps } = network
  const scratch = reserve((steps + nodes[0].scaledMask.length + OVERRUN) * SCRATCH_PER_STEP)
  const loaded = nodes.map((node) => {
    const { turns, leastGap } = findInnerSteps(node.scaledMask)
    return { turns: copyIntegers(turns), leastGap, blockAt: loadBlocks(network, [node], 1, workload) }
  })
  return (first, count, out, stride) =>
    loaded.forEach(({ turns, leastGap, blockAt }, n) => {
      const block = blockAt(first, count, out + n * steps * 8, stride)
      const stack = memories.address + n * memories.spacing
      native.advanceEverett(memory.buffer, ...block, device, stack, turns, leastGap, scratch)
    })
}

/** With fewer mask steps than this, a lone node's round is over before a call of the accelerator has paid. */
const FEWEST_NATIVE_STEPS = 16

/** A short round stays in the first-level cache. A long one spreads the cost of a call, and fills the lanes. */
const [SHORT_ROUND, LONG_ROUND] = [1200, 4800]

export function chooseRounds(network: Network, { rule, leftOfLag }: DeviceKernel): Rounds {
  const { nodes, steps, isCoupled, thresholdNoise } = network
  const native = accelerator()
  if (
    native &&
    !leftOfLag &&
    (isCoupled ? nodes.length <= native.mostLinkedNodes : steps >= FEWEST_NATIVE_STEPS)
  ) {
    if (rule === rules.branches) return { values: LONG_ROUND, prepare: advanceBranches }
    if (rule === rules.everett && !isCoupled && thresholdNoise === 0)
      return { values: Infinity, prepare: advanceEverett }
  }
  if (isCoupled) return { values: SHORT_ROUND, prepare: advanceTogether }
  return { values: rule === rules.compiled ? LONG_ROUND : SHORT_ROUND, prepare: advanceEach }
}
