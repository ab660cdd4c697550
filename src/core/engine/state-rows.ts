import type { Section } from '../base'
import { addGram } from '../base/kernels/accelerated'
import { type Address, allocate, doubles, roundUp, withScratch } from '../base/kernels/runtime'
import { BLOCK_ROWS, type Reservoir } from './reservoirs/reservoir'
import type { Workload } from './workload'

/** SᵀS over the whole blocks that a validation has trained on. A longer training goes on from it, to the same bits. */
const validationSums = new WeakMap<Reservoir, Section & { gram: Float64Array }>()

/** A reservoir's state matrix, built a block at a time. A row is the responses per delay, a 1, then the targets. */
export class StateRows {
  /** Columns that have a weight, the 1 included. */
  readonly features: number
  readonly targets: number
  /** Padded with zeros for the kernels. */
  readonly width: number

  constructor(
    readonly workload: Workload,
    private readonly reservoir: Reservoir,
  ) {
    this.features = reservoir.width * workload.delays.length + 1
    this.targets = workload.series.targets.length
    this.width = roundUp(this.features + this.targets, 8)
  }

  forEachBlock(section: Section, visit: (rows: Address, count: number) => void): void {
    const { reservoir, features, width } = this
    const { delays, writeOneAndTargets, series } = this.workload
    const { first, count, omitted = series.omitted } = section
    const [end, reach] = [first + count, Math.max(...delays)]
    withScratch(() => {
      const respond = reservoir.responder(first - reach, end, reach)
      const block = allocate(BLOCK_ROWS * width)
      for (let start = first; start < end; start += BLOCK_ROWS) {
        const rows = Math.min(BLOCK_ROWS, end - start)
        delays.forEach((delay, l) => respond(start - delay, rows, block + l * reservoir.width * 8, width))
        writeOneAndTargets(start, rows, block + (features - 1) * 8, width)
        // A row of zeros adds nothing to any sum.
        for (let k = 0; k < rows && omitted; k++)
          if (omitted[start + k]) doubles(block + k * width * 8, width).fill(0)
        visit(block, rows)
      }
    })
  }

  /** Visits the rows without their targets, apart from the omitted samples. A row is valid only during its visit. */
  forEachRow(section: Section, visit: (row: Float64Array, sample: number) => void): void {
    const { width, features } = this
    const { omitted = this.workload.series.omitted } = section
    let sample = section.first
    this.forEachBlock(section, (block, count) => {
      for (let k = 0; k < count; k++, sample++)
        if (!omitted?.[sample]) visit(doubles(block + k * width * 8, features), sample)
    })
  }

  /** Writes into one array for each vector of weights, whose first place is that of the sample `first`. */
  predictInto(outputs: Float64Array[], first: number, section: Section, weights: number[][]): void {
    this.forEachRow(section, (row, sample) =>
      weights.forEach((vector, t) => {
        let sum = 0
        for (let j = 0; j < row.length; j++) sum += row[j] * vector[j]
        outputs[t][sample - first] = sum
      }),
    )
  }

  /** One array for each vector of weights. NaN for an omitted sample. */
  predict(section: Section, weights: number[][]): Float64Array[] {
    const predictions = weights.map(() => new Float64Array(section.count).fill(NaN))
    this.predictInto(predictions, section.first, section, weights)
    return predictions
  }

  /** The lower half of the square SᵀS, by default over the training section, with the targets as its last columns. */
  sumGram(section = this.workload.sections[0]): Address {
    const { width, reservoir } = this
    const gram = allocate(width * width)
    const addRows = (from: number, to: number) => {
      const part = { ...section, first: section.first + from, count: to - from }
      if (to > from) this.forEachBlock(part, (block, count) => addGram(block, count, width, gram))
    }
    const known = section.omitted ? undefined : validationSums.get(reservoir)
    let summed = 0
    if (known?.first === section.first && known.count <= section.count) {
      doubles(gram, width * width).set(known.gram)
      summed = known.count
    }
    if (this.workload.isValidation && !section.omitted) {
      const inWholeBlocks = section.count - (section.count % BLOCK_ROWS)
      addRows(summed, inWholeBlocks)
      summed = inWholeBlocks
      validationSums.set(reservoir, {
        first: section.first,
        count: summed,
        gram: doubles(gram, width * width).slice(),
      })
    }
    addRows(summed, section.count)
    return gram
  }
}
