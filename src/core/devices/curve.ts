/** A piecewise-linear curve, held flat beyond its ends. `drive` rises strictly. */
export interface Curve {
  drive: number[]
  response: number[]
}

export function curveAt({ drive, response }: Curve, v: number): number {
  let left = 0
  let right = drive.length - 1
  if (v <= drive[left]) return response[left]
  if (v >= drive[right]) return response[right]
  while (right - left > 1) {
    const middle = (left + right) >> 1
    if (drive[middle] <= v) left = middle
    else right = middle
  }
  const share = (v - drive[left]) / (drive[right] - drive[left])
  return response[left] + share * (response[right] - response[left])
}

const LOOKUP_BUCKETS = 512

/** {@link curveAt} for a simulation, which asks millions of times: a table takes the place of the search. */
export function tabulateCurve({ drive, response }: Curve): (v: number) => number {
  const last = drive.length - 1
  const perBucket = LOOKUP_BUCKETS / (drive[last] - drive[0])
  const bucketOf = (v: number) => Math.floor((v - drive[0]) * perBucket)
  const starts = new Uint16Array(LOOKUP_BUCKETS + 1)
  for (let bucket = 0, knot = 0; bucket <= LOOKUP_BUCKETS; bucket++) {
    while (knot < last && bucketOf(drive[knot + 1]) < bucket) knot++
    starts[bucket] = knot
  }
  return (v) => {
    if (!(v > drive[0])) return response[0]
    if (v >= drive[last]) return response[last]
    let left = starts[bucketOf(v)]
    while (drive[left + 1] <= v) left++
    return (
      response[left] +
      ((v - drive[left]) / (drive[left + 1] - drive[left])) * (response[left + 1] - response[left])
    )
  }
}

/** The mean of two curves, with the knots of both. */
export function midwayBetween(a: Curve, b: Curve): Curve {
  const drive = [...new Set([...a.drive, ...b.drive])].sort((u, v) => u - v)
  return { drive, response: drive.map((v) => (curveAt(a, v) + curveAt(b, v)) / 2) }
}
