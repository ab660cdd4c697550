// The rule of network.ts, run by the kernels a block at a time.
import { accelerator, loadNoise } from '../../base/kernels/accelerated'
import type { DeviceKernel } from '../../base/kernels/device-layouts'
import { allocate, copyDoubles, doubles, kernels, OVERRUN, roundUp } from '../../base/kernels/runtime'
import { streams } from '../../base/random'
import type { Workload } from '../workload'
import type { Network } from './network'
import { chooseRounds, lanesOf } from './network-rounds'
import { NodeMemories } from './node-memories'
import { BLOCK_ROWS, type Responder } from './reservoir'
import type { OpenPass, Pass } from './stream'

/** As in assembly/rules/advance.ts. */
const COMPILED_SLOT = 1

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

export function kernelPass(network: Network, given: DeviceKernel, workload: Workload): OpenPass {
  const { nodes, steps, isCoupled, thresholdNoise, seed, realisation } = network
  const kernel = accelerator() && !isCoupled ? { ...given, ...given.widen?.() } : given
  const source = { seed, stream: streams.thresholdNoise, realisation, deviation: thresholdNoise }
  const { rule, parameters, leftOfLag = 0 } = kernel
  const lanes = lanesOf(network)
  const rowValues = steps * (isCoupled ? lanes : 1)
  const rounds = chooseRounds(network, kernel)
  const roundRows = Math.min(BLOCK_ROWS, Math.ceil(rounds.values / rowValues))
  const roundValues = roundRows * rowValues + OVERRUN

  function open(remembered: Uint8Array[], feltDrives: Float64Array, latestResponses: Float64Array): Pass {
    if (kernel.run) kernels().table.set(COMPILED_SLOT, kernel.run)
    const [memories, felt] = [new NodeMemories(kernel, remembered), copyDoubles(feltDrives)]
    const latest = allocate(roundUp(lanes, OVERRUN) + roundValues) + (roundUp(lanes, OVERRUN) - lanes) * 8
    doubles(latest, lanes).set(latestResponses)
    const advanceRound = rounds.prepare(network, workload, {
      rule,
      device: copyDoubles(parameters, kernel.scratch),
      memories,
      leftOfLag,
      felt,
      values: latest + lanes * 8,
      noise: thresholdNoise > 0 ? allocate(roundValues) : 0,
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
