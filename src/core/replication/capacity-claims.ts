import { counting, formatFixed, formatNumber, subscript } from '../base'
import { errorsAbove, medianAt, spreadAt, verdictOf, type Claim, type Evidence } from './claim'

const ZERO = 0.01
const named = (order: number) => `C${subscript(order)}`

function vanishing(on: Claim['on'], claim: string, medians: number[]): Claim {
  const largest = Math.max(...medians.map(Math.abs))
  return {
    on,
    claim,
    measured: `Largest |C| is ${formatNumber(largest, 2)}, of ${medians.length} medians`,
    tolerance: `At most ${ZERO}`,
    verdict: verdictOf(largest <= ZERO),
  }
}

function nothingNonlinear({ fig2 }: Evidence): Claim {
  const gains = fig2.axes[0].values.filter((gain) => gain <= 1)
  const medians = gains.flatMap((gain) => counting(2, 10).map((n) => medianAt(fig2, `C${n}`, gain)))
  return vanishing(['fig2'], 'At G ≤ 1 there is no capacity above first order', medians)
}

function highOrdersFall({ fig2 }: Evidence): Claim {
  const gains = fig2.axes[0].values.filter((gain) => gain <= 3)
  const falls = counting(5, 10).map((n) => {
    const peak = gains.map((gain) => spreadAt(fig2, `C${n}`, gain)).sort((a, b) => b.median - a.median)[0]
    return { peak, late: spreadAt(fig2, `C${n}`, 30) }
  })
  const last = falls[falls.length - 1]
  const least = Math.min(...falls.map(({ peak, late }) => errorsAbove(peak, late)))
  return {
    on: ['fig2'],
    claim: 'High orders fall again at large G',
    measured: `C₁₀ goes from ${formatFixed(last.peak.median, 3)} to ${formatFixed(last.late.median, 3)}. The least clear fall is ${formatFixed(least, 1)} standard errors`,
    tolerance:
      'Each of C₅ to C₁₀ is lower at G = 30 than at its peak up to G = 3, by 3 standard errors; loosely, by any amount',
    verdict: verdictOf(least >= 3, least > 0),
  }
}

function growthWithLength({ fig3 }: Evidence): Claim {
  const lengths = [10, 25, 50, 100, 200]
  const curves = counting(2, 10).map((n) => lengths.map((length) => medianAt(fig3, `C${n}`, length)))
  const rises = curves.flatMap((curve) => curve.slice(1).map((median, i) => median - curve[i]))
  const rising = rises.filter((rise) => rise > 0).length
  return {
    on: ['fig3'],
    claim: 'Capacities below one grow with M',
    measured: `${rising} of ${rises.length} steps rise. C₁₀ is ${curves[8].map((median) => formatFixed(median, 2)).join(', ')}`,
    tolerance: `Each of C₂ to C₁₀ rises at each step through M = ${lengths.join(', ')}; loosely, from the first to the last`,
    verdict: verdictOf(
      rising === rises.length,
      curves.every((curve) => curve[lengths.length - 1] > curve[0]),
    ),
  }
}

function lowOrdersReachOne({ fig3 }: Evidence): Claim {
  const medians = [2, 3].map((n) => medianAt(fig3, `C${n}`, 200))
  const lowest = Math.min(...medians)
  return {
    on: ['fig3'],
    claim: 'The low orders reach one',
    measured: `At G = 2 and M = 200, ${medians.map((median, i) => `${named(i + 2)} = ${formatFixed(median, 3)}`).join(' and ')}. Inputs within ±1/G never switch the device`,
    tolerance: 'Both at least 0.99; loosely, 0.95',
    verdict: verdictOf(lowest >= 0.99, lowest >= 0.95),
  }
}

function zeroLines({ fig4 }: Evidence): Claim[] {
  const [slopes, offsets] = fig4.axes.map(({ values }) => values)
  const even = offsets.flatMap((b1) => [2, 4, 6].map((n) => medianAt(fig4, `C${n}`, 0.5, b1)))
  const odd = slopes.flatMap((a1) => [3, 5, 7].map((n) => medianAt(fig4, `C${n}`, a1, 0)))
  return [
    vanishing(['fig4'], 'Even orders vanish where a₁ = a₂', even),
    vanishing(['fig4'], 'Odd orders above the first vanish where b₁ = 0', odd),
  ]
}

export function capacityClaims(evidence: Evidence): Claim[] {
  const claims = [nothingNonlinear, highOrdersFall, growthWithLength, lowOrdersReachOne, zeroLines]
  return claims.flatMap((claim) => claim(evidence))
}
