/** Up to this many samples are put in order by always stepping to the nearest. */
const LEAF_SAMPLES = 48

/**
 * An order of the samples in which neighbours have similar inputs, and so similar patterns under any mask.
 * Space is halved along its widest variable, and the half nearer to the last sample visited goes first.
 */
export function planTour(variables: Float64Array[]): Int32Array {
  const order = Int32Array.from(variables[0].keys())
  const swap = (a: number, b: number) => {
    const sample = order[a]
    order[a] = order[b]
    order[b] = sample
  }

  function stepToNearest(start: number, end: number): void {
    for (let at = Math.max(start, 1); at < end; at++) {
      let nearest = at
      let shortest = Infinity
      for (let other = at; other < end; other++) {
        let distance = 0
        for (const values of variables) distance += Math.abs(values[order[other]] - values[order[at - 1]])
        if (distance >= shortest) continue
        nearest = other
        shortest = distance
      }
      swap(at, nearest)
    }
  }

  function visit(start: number, end: number): void {
    if (end - start <= LEAF_SAMPLES) return stepToNearest(start, end)
    const extents = variables.map((values) => {
      let min = Infinity
      let max = -Infinity
      for (let at = start; at < end; at++) {
        min = Math.min(min, values[order[at]])
        max = Math.max(max, values[order[at]])
      }
      return { values, width: max - min, middle: (min + max) / 2 }
    })
    const { values, middle } = extents.reduce((widest, next) => (next.width > widest.width ? next : widest))
    const isLowFirst = start === 0 || values[order[start - 1]] <= middle
    let cut = start
    for (let at = start; at < end; at++) if (values[order[at]] <= middle === isLowFirst) swap(at, cut++)
    if (cut === start || cut === end) return
    visit(start, cut)
    visit(cut, end)
  }

  visit(0, order.length)
  return order
}
