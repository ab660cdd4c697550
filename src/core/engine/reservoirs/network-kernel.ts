// The rule of network.ts, run by the kernels a block at a time.
import type { DeviceKernel } from '../../base/kernels/device-layouts'
import { loadLinks } from '../../base/kernels/link-layout'
import { type Address, allocate, copyDoubles, doubles, kernels, roundUp } from '../../base/kernels/runtime'
import { streams } from '../../base/random'
import type { Workload } from '../workload'
import type { Network, NetworkNode } from './network'
import { NodeMemories } from './node-memories'
import { BLOCK_ROWS, type Responder } from './reservoir'
import type { OpenPass, Pass } from './stream'

/** The kernels work in groups of up to this many values, and may run over the end of a block by the rest of one. */
const OVERRUN = 8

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

function drawNoise(
  network: Network,
  node: number,
  first: number,
  count: number,
  out: Address,
  spacing: number,
) {
  const { seed, realisation, thresholdNoise, steps } = network
  const key = [seed, streams.thresholdNoise, realisation] as const
  kernels().fillNoise(...key, thresholdNoise, first, count, node * steps, steps, out, spacing)
}

/** Each node takes the whole block in turn. */
function advanceEach(network: Network, workload: Workload, loaded: Loaded): Responder {
  const { advanceLag, advanceDevice, scaleResponses, copyRows } = kernels()
  const { rule, device, memories, leftOfLag, felt, values, noise } = loaded
  const { nodes, steps } = network
  const { centre, halfRange } = network.responseScale
  const fillers = nodes.map((node) => loadDrives(network, [node], 1, workload))
  return (first, count, out, stride) => {
    memories.makeRoomFor(count * steps)
    fillers.forEach((fillDrives, n) => {
      fillDrives(first, count, values)
      if (noise) drawNoise(network, n, first, count, noise, 1)
      if (leftOfLag > 0) advanceLag(leftOfLag, felt + n * 8, values, count * steps)
      advanceDevice(rule, device, memories.address + n * memories.spacing, values, noise, count * steps)
      if (centre !== 0 || halfRange !== 1) scaleResponses(values, count * steps, centre, halfRange)
      copyRows(values, 1, count, steps, out + n * steps * 8, stride)
    })
  }
}

/** All nodes take each mask step together. */
function advanceTogether(network: Network, workload: Workload, loaded: Loaded): Responder {
  const { advanceCoupled, copyRows } = kernels()
  const { rule, device, memories, leftOfLag, felt, values, noise } = loaded
  const { nodes, steps } = network
  const { centre, halfRange } = network.responseScale
  const lanes = lanesOf(network)
  const fillDrives = loadDrives(network, nodes, lanes, workload)
  const links = [loadLinks(nodes.map((node) => node.links)), nodes[0].links.length] as const
  return (first, count, out, stride) => {
    memories.makeRoomFor(count * steps)
    fillDrives(first, count, values)
    if (noise) nodes.forEach((_, n) => drawNoise(network, n, first, count, noise + n * 8, lanes))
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
    nodes.forEach((_, n) => copyRows(values + n * 8, lanes, count, steps, out + n * steps * 8, stride))
    copyRows(values + (count * steps - 1) * lanes * 8, 1, 1, lanes, values - lanes * 8, lanes)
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
  const { nodes, steps, isCoupled, thresholdNoise } = network
  const { rule, parameters, leftOfLag = 0 } = kernel
  const lanes = lanesOf(network)
  const blockValues = BLOCK_ROWS * steps * (isCoupled ? lanes : 1) + OVERRUN

  function open(remembered: Uint8Array[], feltDrives: Float64Array, latestResponses: Float64Array): Pass {
    const [memories, felt] = [new NodeMemories(kernel, remembered), copyDoubles(feltDrives)]
    const latest = allocate(roundUp(lanes, OVERRUN) + blockValues) + (roundUp(lanes, OVERRUN) - lanes) * 8
    doubles(latest, lanes).set(latestResponses)
    const advance = (isCoupled ? advanceTogether : advanceEach)(network, workload, {
      rule,
      device: copyDoubles(parameters),
      memories,
      leftOfLag,
      felt,
      values: latest + lanes * 8,
      noise: thresholdNoise > 0 ? allocate(blockValues) : 0,
    })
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
