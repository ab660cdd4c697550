import type { Claim } from './claim'

export const PAPER = 'Jaurigue and Lüdge (2025), arXiv 2503.11179'
export const QUICK_CAUTION =
  'This was a quick replication with few masks, so a verdict may differ from the full one.'

export function tallyOf(claims: Claim[]): string {
  const count = (wanted: Claim['verdict']) => claims.filter(({ verdict }) => verdict === wanted).length
  return `Of ${claims.length} claims, ${count('holds')} hold, ${count('holds loosely')} hold loosely and ${count('does not hold')} do not hold.`
}
