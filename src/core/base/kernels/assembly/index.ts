// Arguments typed `usize` are byte addresses in kernel memory. The caller allocates everything.
// The hottest loops are `do … while`, since V8 recomputes a `for` loop's invariants at every turn.
export { fillNormal, fillNormalRows, fillUniform, findRowStates, retryNormals, zigguratEdges } from './random'
export { branchBefore, branchPatterns, patternsFromBothBranches } from './patterns'

export { advanceDevice, advanceLag } from './rules/advance'
export { advanceCoupled, distortDrives, fillDrives } from './network'
export { copyRows, pickRows, scaleRows } from './rows'
export { addNoise, roundToLevels, widenExtent } from './converter'
export { advanceEchoState, fillMonomials } from './baselines'
export { addGram, addSquaredErrors } from './gram'
export { absorbRows } from './householder'
export { assemble, solvePair, testErrors } from './cholesky'
export { prefixSums, sumByFlips } from './flips'
export { groupByStart, markChanges, packChannels } from './channels'
export { labelIntervals, sumByClass } from './intervals'
export { expandMoments, projectMoments } from './moments'

export function heapBase(): usize {
  return __heap_base
}

export { findRunsOfLines, readCells } from './text'
