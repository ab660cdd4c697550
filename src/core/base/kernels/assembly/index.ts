// Arguments typed `usize` are byte addresses in kernel memory. The caller allocates everything.
export { fillNoise, fillNormal, fillUniform } from './random'
export { branchBefore, branchPatterns, patternsFromBothBranches } from './patterns'
export { respond } from './respond'
export { advanceDevice, advanceLag } from './devices/advance'
export { advanceCoupled, copyRows, distortDrives, fillDrives, scaleResponses } from './network'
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
