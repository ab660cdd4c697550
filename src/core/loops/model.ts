/** A piecewise-linear curve, held flat beyond its ends. `drive` rises strictly. */
export interface Curve {
  drive: number[]
  response: number[]
}

export interface LoopModel {
  /** Followed after the drive has passed the high threshold. */
  branch1: Curve
  /** Followed after the drive has passed the low threshold. */
  branch2: Curve
  thresholdLow: number
  thresholdHigh: number
  /** Where a replay starts. If absent, on the branch that the first threshold crossing leaves. */
  initialBranch?: 1 | 2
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

function branchLeftFirst(model: LoopModel, drive: ArrayLike<number>): 1 | 2 {
  for (let i = 0; i < drive.length; i++) {
    if (drive[i] > model.thresholdHigh) return 2
    if (drive[i] < model.thresholdLow) return 1
  }
  return 1
}

/** The model's response to a sweep. */
export function replay(model: LoopModel, drive: ArrayLike<number>): Float64Array {
  const response = new Float64Array(drive.length)
  let branch = model.initialBranch ?? branchLeftFirst(model, drive)
  for (let i = 0; i < drive.length; i++) {
    if (drive[i] > model.thresholdHigh) branch = 1
    else if (drive[i] < model.thresholdLow) branch = 2
    response[i] = curveAt(branch === 1 ? model.branch1 : model.branch2, drive[i])
  }
  return response
}

const LOOKUP_BUCKETS = 512

/** {@link curveAt} for a simulation, which asks millions of times: a table takes the place of the search. */
export function curveLookup({ drive, response }: Curve): (v: number) => number {
  const last = drive.length - 1
  const perBucket = LOOKUP_BUCKETS / (drive[last] - drive[0])
  const bucketOf = (v: number) => Math.floor((v - drive[0]) * perBucket)
  const starts = new Uint16Array(LOOKUP_BUCKETS + 1).map((_, bucket) =>
    Math.max(0, drive.findIndex((v) => bucketOf(v) >= bucket) - 1),
  )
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
