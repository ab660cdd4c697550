// The rule of network.ts, run by the kernels a block at a time.
import { counting } from '../../base'
import { type DrawNoise, loadNoise } from '../../base/kernels/accelerated'
import type { DeviceKernel } from '../../base/kernels/device-layouts'
import { loadLinks } from '../../base/kernels/link-layout'
import {
  type Address,
  allocate,
  copyDoubles,
  copyIntegers,
  doubles,
  kernels,
  OVERRUN,
  roundUp,
} from '../../base/kernels/runtime'
import { streams } from '../../base/random'
import type { Workload } from '../workload'
import type { Network, NetworkNode } from './network'
import { NodeMemories } from './node-memories'
import { BLOCK_ROWS, type Responder } from './reservoir'
import type { OpenPass, Pass } from './stream'

/** A block goes through the kernels in rounds of about this many values, which stay in the first-level cache. */
const ROUND_VALUES = 1200

/** The state of a network in kernel memory, with one entry for each lane. */
interface Loaded {
  rule: number
  device: Address
  memories: NodeMemories
  leftOfLag: number
  felt: Address
  /** A block of drives, which become responses. The latest step's responses lie just before it. */
  values: Address
  /** 0 if there is none. */
  noise: Address
  drawNoise: DrawNoise
}

/** Coupled nodes step in pairs, so an odd number gets an idle one. */
const lanesOf = ({ nodes, isCoupled }: Network) => (isCoupled ? roundUp(nodes.length, 2) : nodes.length)

/** Prepares to write the drives of these nodes, side by side in `lanes` places for each mask step. */
function loadDrives({ steps, offset }: Network, nodes: NetworkNode[], lanes: number, { inputs }: Workload) {
  const { fillDrives, distortDrives } = kernels()
  const width = steps * lanes
  const inputCount = nodes[0].scaledMask.length
  const weights = allocate((inputCount + 2) * width + OVERRUN)
  const [factors, biases] = [inputCount, inputCount + 1].map((row) => weights + row * width * 8)
  const table = doubles(weights, (inputCount + 2) * width)
  nodes.forEach(({ scaledMask, stretch, bias }, n) => {
    for (let m = 0, at = n; m < steps; m++, at += lanes) {
      for (let i = 0; i < inputCount; i++) table[i * width + at] = scaledMask[i][m]
      table[inputCount * width + at] = 1 + stretch
      table[(inputCount + 1) * width + at] = bias
    }
  })
  const isDistorted = nodes.some(({ stretch, bias }) => stretch !== 0 || bias !== 0)
  return (first: number, count: number, out: Address) => {
    fillDrives(inputs + first * inputCount * 8, inputCount, count, weights, width, offset, out)
    if (isDistorted) distortDrives(out, count, width, factors, biases)
  }
}

/** Each node takes the whole block in turn. */
function advanceEach(network: Network, workload: Workload, loaded: Loaded): Responder {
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
function advanceTogether(network: Network, workload: Workload, loaded: Loaded): Responder {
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

/** If switches that start all off and all on end alike after the block before `sample`, nothing earlier matters. */
function jumpBySwitches(advance: Responder, memories: NodeMemories, width: number, sample: number): boolean {
  if (sample < BLOCK_ROWS) return false
  const unused = allocate(BLOCK_ROWS * width)
  const before = memories.view().slice()
  const [fromOff, fromOn] = [0, 0xff].map((byte) => {
    memories.view().fill(byte)
    advance(sample - BLOCK_ROWS, BLOCK_ROWS, unused, width)
    return memories.view().slice()
  })
  if (fromOff.every((byte, i) => byte === fromOn[i])) return true
  memories.view().set(before)
  return false
}

export function kernelPass(network: Network, kernel: DeviceKernel, workload: Workload): OpenPass {
  const { nodes, steps, isCoupled, thresholdNoise, seed, realisation } = network
  const source = { seed, stream: streams.thresholdNoise, realisation, deviation: thresholdNoise }
  const { rule, parameters, leftOfLag = 0 } = kernel
  const lanes = lanesOf(network)
  const rowValues = steps * (isCoupled ? lanes : 1)
  const roundRows = Math.min(BLOCK_ROWS, Math.ceil(ROUND_VALUES / rowValues))
  const blockValues = roundRows * rowValues + OVERRUN

  function open(remembered: Uint8Array[], feltDrives: Float64Array, latestResponses: Float64Array): Pass {
    const [memories, felt] = [new NodeMemories(kernel, remembered), copyDoubles(feltDrives)]
    const latest = allocate(roundUp(lanes, OVERRUN) + blockValues) + (roundUp(lanes, OVERRUN) - lanes) * 8
    doubles(latest, lanes).set(latestResponses)
    const advanceRound = (isCoupled ? advanceTogether : advanceEach)(network, workload, {
      rule,
      device: copyDoubles(parameters),
      memories,
      leftOfLag,
      felt,
      values: latest + lanes * 8,
      noise: thresholdNoise > 0 ? allocate(blockValues) : 0,
      drawNoise: loadNoise(source, roundRows, steps, isCoupled ? lanes : 1),
    })
    const advance: Responder = (first, count, out, stride) => {
      memories.makeRoomFor(count * steps)
      for (let k = 0; k < count; k += roundRows)
        advanceRound(first + k, Math.min(roundRows, count - k), out + k * stride * 8, stride)
    }
    const canJump = kernel.isSwitches === true && !isCoupled && leftOfLag === 0
    return {
      advance,
      pause() {
        const saved = [memories.save(), doubles(felt, lanes).slice(), doubles(latest, lanes).slice()] as const
        return () => open(...saved)
      },
      jumpTo: (sample) => canJump && jumpBySwitches(advance, memories, nodes.length * steps, sample),
    }
  }
  return () =>
    open(
      new Array<Uint8Array>(lanes).fill(kernel.memory),
      new Float64Array(lanes).fill(NaN),
      new Float64Array(lanes),
    )
}
