import type { Model } from '../../devices/device-kind'
import type { Study } from '../../study/schema'
import { stepsOf } from '../../study/shape'
import { maskingOf } from '../masking'
import { normalRow, streams, uniformRow } from '../random'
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
  const { centre = 0, halfRange = 1 } = normalise ?? {}
  const middle = (loop.thresholdLow + loop.thresholdHigh) / 2
  const halfWidth = (loop.thresholdHigh - loop.thresholdLow) / 2
  const nodes = Array.from({ length: network.nodes }, (_, n) => {
    const [stretch, move] = normalRow(seed, streams.spread, realisation, n, 2).map(
      (xi) => network.spread * xi,
    )
    // The node answers V as the device answers V + stretch·(V − middle) + move·halfWidth.
    const distortion = { stretch, bias: move * halfWidth - stretch * middle }
    return {
      mask: maskingOf(study, realisation, n).scaledMask,
      links: linksOf(study, realisation, n),
      ...distortion,
    }
  })

  return ({ branch = loop.initialBranch, hasOtherNoise } = {}) => {
    const elements = nodes.map(() => start(branch))
    const previous = new Float64Array(nodes.length)
    const stream = hasOtherNoise ? streams.otherThresholdNoise : streams.thresholdNoise
    return (u, sample, out) => {
      const noise =
        loop.thresholdNoise > 0 ? normalRow(seed, stream, realisation, sample, out.length) : undefined
      for (let m = 0; m < steps; m++) {
        for (let n = 0; n < nodes.length; n++) {
          const { mask, links, stretch, bias } = nodes[n]
          let v = 0
          for (let i = 0; i < mask.length; i++) v += u[i] * mask[i][m]
          v += input.offset
          for (let j = 0; j < links.length; j++) v += links[j].weight * previous[links[j].from]
          const at = n * steps + m
          out[at] =
            (elements[n](v + stretch * v + bias, noise ? loop.thresholdNoise * noise[at] : 0) - centre) /
            halfRange
        }
        for (let n = 0; n < nodes.length; n++) previous[n] = out[n * steps + m]
      }
    }
  }
}
