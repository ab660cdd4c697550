import type { Range } from '../../base'
import { fillNormal, streams, uniformRow } from '../../base/random'
import type { DeviceModel } from '../../devices/device-model'
import { drawMasking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { isCoupled, stepsOf } from '../../study/shape'
import type { Steppable } from '../../tasks/training'

const RANDOM_NEIGHBOURS = 3
/** The spread of nodes is relative to their loop. For a device with none, it is relative to this range of drive. */
const NO_LOOP: Range = [-1, 1]

/** The nodes whose responses are added to this node's drive, with their weights. A lone node is linked to itself. */
function drawLinks(
  { network: { nodes, topology, coupling }, seed }: Study,
  realisation: number,
  node: number,
) {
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

/** A node's scaled mask, and how its spread distorts a drive V: into (1 + stretch)·V + bias. */
interface NodeDrive {
  mask: Float64Array[]
  stretch: number
  bias: number
}

function fillDrive(
  drives: Float64Array,
  at: number,
  steps: number,
  { mask, stretch, bias }: NodeDrive,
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
export function networkStarter(study: Study, model: DeviceModel, realisation: number): Steppable['start'] {
  const { seed, input, network } = study
  const steps = stepsOf(study)
  const { loop, noise: deviation = 0 } = model
  const scale = model.measurement?.responseScale
  const [low, high] = loop?.opening ?? NO_LOOP
  const [middle, halfWidth] = [(low + high) / 2, (high - low) / 2]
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
      mask: drawMasking(study, realisation, n).scaledMask,
      links: drawLinks(study, realisation, n),
      ...distortion,
    }
  })

  const [drives, noise] = [new Float64Array(nodes.length * steps), new Float64Array(nodes.length * steps)]

  return ({ saturated, hasOtherNoise } = {}) => {
    const states = nodes.map(() => (saturated && loop ? loop.startSaturated(saturated) : model.start()))
    const previous = new Float64Array(nodes.length)
    const stream = hasOtherNoise ? streams.otherThresholdNoise : streams.thresholdNoise
    // Nodes with no links can take a whole sample at once, which is several times as fast.
    const stride = isCoupled(study) ? 1 : steps
    return (u, sample, out) => {
      fillNormal(seed, stream, realisation, sample, deviation, noise)
      for (let n = 0; n < nodes.length; n++) fillDrive(drives, n * steps, steps, nodes[n], u, input.offset)
      for (let m = 0; m < steps; m += stride) {
        for (let n = 0; n < nodes.length; n++) {
          const { links, stretch } = nodes[n]
          const at = n * steps + m
          for (let j = 0; j < links.length; j++)
            drives[at] += (1 + stretch) * links[j].weight * previous[links[j].from]
          states[n].advance(drives, out, at, at + stride, noise)
          if (scale) for (let j = at; j < at + stride; j++) out[j] = (out[j] - scale.centre) / scale.halfRange
        }
        for (let n = 0; n < nodes.length; n++) previous[n] = out[n * steps + m]
      }
    }
  }
}
