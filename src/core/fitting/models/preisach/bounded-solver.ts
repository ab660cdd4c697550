import { solveOn } from '../../least-squares'

/** All wrong weights are freed or fixed at once, until so many rounds have brought no progress. */
const SPARE_ROUNDS = 3
/** A guard against circling. A solve usually takes a few. */
const MOST_ROUNDS = 60

/**
 * Minimises ½wᵀGw − mᵀw, where each weight has the sign in `signs`, or any sign where that is 0. It is block principal
 * pivoting (Júdice and Pires, 1994), which can start from an earlier solution. A fit makes dozens of solves, and
 * libraries, which free one weight a round and always start afresh, take too long for that.
 */
export function solveWithSigns(
  gram: Float64Array,
  moments: Float64Array,
  signs: Int8Array,
  start?: Float64Array,
) {
  const all = [...moments.keys()]
  const isFree = all.map((i) => signs[i] === 0 || !start || start[i] !== 0)
  // A smaller pull on a weight is only rounding.
  const tolerance = 1e-11 * Math.max(...moments.map(Math.abs))
  let [fewest, spare] = [Infinity, SPARE_ROUNDS]
  for (let round = 0; ; round++) {
    const free = all.filter((i) => isFree[i])
    const weights = solveOn(gram, moments, free)
    function pull(i: number): number {
      let rest = moments[i]
      for (let j = 0; j < all.length; j++) rest -= gram[i * all.length + j] * weights[j]
      return rest
    }
    const negative = all.filter((i) => signs[i] * weights[i] < 0)
    const wanted = all.filter((i) => !isFree[i] && signs[i] * pull(i) > tolerance)
    const count = negative.length + wanted.length
    if (count === 0 || (round >= MOST_ROUNDS && negative.length === 0)) return weights
    if (count < fewest) [fewest, spare] = [count, SPARE_ROUNDS]
    // Changing all at once can go in circles. Then weights are only dropped until none is negative, and freed after.
    const isCautious = spare-- <= 0 || round >= MOST_ROUNDS
    for (const i of isCautious && negative.length > 0 ? negative : [...negative, ...wanted])
      isFree[i] = !isFree[i]
  }
}
