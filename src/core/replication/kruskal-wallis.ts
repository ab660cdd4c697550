// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every layer's type check needs it
/// <reference path="./jstat.d.ts" />
import jStat from 'jstat'
import { sum } from '../base'

/**
 * Kruskal and Wallis (1952): whether groups come from one distribution, by their ranks, corrected for ties.
 * `effect` is ε² = H / (N − 1), the share of the variance in rank that the groups explain.
 */
export function kruskalWallis(groups: number[][]): { h: number; freedom: number; p: number; effect: number } {
  const sorted = groups.flat().sort((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  const rankOf = (value: number) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2 - middle
  const ranks = groups.map((group) => group.map(rankOf))
  const between = sum(ranks.map((group) => sum(group) ** 2 / group.length))
  const effect = between / sum(ranks.flat().map((rank) => rank ** 2))
  const [h, freedom] = [effect * (sorted.length - 1), groups.length - 1]
  return { h, freedom, p: 1 - jStat.chisquare.cdf(h, freedom), effect }
}
