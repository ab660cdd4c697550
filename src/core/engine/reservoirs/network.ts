import type { Model } from '../../devices/device-kind'
import type { Study } from '../../study/schema'
import { stepsOf } from '../../study/shape'
import { maskingOf } from '../masking'
import { fillNormal, streams, uniformRow } from '../random'
import type { Drivable } from './reservoir'

const RANDOM_NEIGHBOURS = 3

/** Whom a node hears, and how strongly. On a ring of one, a node hears itself. */
function linksOf({ network: { nodes, topology, coupling }, seed }: Study, realisation: number, node: number) {
  if (topology === 'none' || coupling === 0) return []
  if (topology === 'ring' || nodes === 1) return [{ from: (node + nodes - 1) % nodes, weight: coupling }]
  const count = Math.min(RANDOM_NEIGHBOURS, nodes - 1)
  const draws = uniformRow(seed, streams.links, realisation, node, 2 * count)
  const others = Array.from({ length: nodes - 1 }, (_, i) => (node + 1 + i) % nodes)
  return Array.from({ length: count }, (_, i) => ({
    from: others.splice(Math.floor(((draws[2 * i] + 1) / 2) * others.length), 1)[0],
    weight: ((draws[2 * i + 1] < 0 ? -1 : 1) * coupling) / count,
  }))
}

interface Masked {
  mask: Float64Array[]
  stretch: number
  bias: number
}

function fillDrive(
  drives: Float64Array,
  at: number,
  steps: number,
  { mask, stretch, bias }: Masked,
  u: ArrayLike<number>,
  offset: number,
): void {
  drives.fill(0, at, at + steps)
  for (let i = 0; i < mask.length; i++) {
    const row = mask[i]
    const value = u[i]
    for (let m = 0; m < steps; m++) drives[at + m] += value * row[m]
  }
  for (let j = at; j < at + steps; j++) drives[j] = (1 + stretch) * (drives[j] + offset) + bias
}

/**
 * Any number of nodes, one step at a time. Node n is driven by V = V₀ + G·Σᵢ uᵢ·maskₙᵢ(m) + Σⱼ κₙⱼ·Iⱼ, where Iⱼ is a
 * neighbour's response one mask step earlier. A row holds the first node's responses, then the second's, and so on.
 */
export function networkStarter(
  study: Study,
  { loop, start, normalise }: Model,
  realisation: number,
): Drivable['start'] {
  const { seed, input, network } = study
  const steps = stepsOf(study)
  const middle = (loop.thresholdLow + loop.thresholdHigh) / 2
  const halfWidth = (loop.thresholdHigh - loop.thresholdLow) / 2
  const nodes = Array.from({ length: network.nodes }, (_, n) => {
    const [stretch, move] = fillNormal(
      seed,
      streams.spread,
      realisation,
      n,
      network.spread,
      new Float64Array(2),
    )
    // The node answers V as the device answers V + stretch·(V − middle) + move·halfWidth.
    const distortion = { stretch, bias: move * halfWidth - stretch * middle }
    return {
      mask: maskingOf(study, realisation, n).scaledMask,
      links: linksOf(study, realisation, n),
      ...distortion,
    }
  })

  const isCoupled = nodes.some(({ links }) => links.length > 0)
  const [drives, shifts] = [new Float64Array(nodes.length * steps), new Float64Array(nodes.length * steps)]

  return ({ branch = loop.initialBranch, hasOtherNoise } = {}) => {
    const elements = nodes.map(() => start(branch))
    const previous = new Float64Array(nodes.length)
    const stream = hasOtherNoise ? streams.otherThresholdNoise : streams.thresholdNoise
    // Nodes that hear nobody can take a whole sample at once, which is several times as fast.
    const stride = isCoupled ? 1 : steps
    return (u, sample, out) => {
      fillNormal(seed, stream, realisation, sample, loop.thresholdNoise, shifts)
      for (let n = 0; n < nodes.length; n++) fillDrive(drives, n * steps, steps, nodes[n], u, input.offset)
      for (let m = 0; m < steps; m += stride) {
        for (let n = 0; n < nodes.length; n++) {
          const { links, stretch } = nodes[n]
          const at = n * steps + m
          for (let j = 0; j < links.length; j++)
            drives[at] += (1 + stretch) * links[j].weight * previous[links[j].from]
          elements[n](drives, shifts, out, at, at + stride)
          if (normalise)
            for (let j = at; j < at + stride; j++) out[j] = (out[j] - normalise.centre) / normalise.halfRange
        }
        for (let n = 0; n < nodes.length; n++) previous[n] = out[n * steps + m]
      }
    }
  }
}
