/** Turns the normalised mean squared error of each target into named metrics. */
export interface Scoring {
  metrics(targetNames: string[]): string[]
  scores(nmse: number[]): number[]
  /** Below this NMSE the scores need it to absolute precision only. */
  nmseFloor: number
}

export const capacityScoring: Scoring = {
  metrics: (targetNames) => [...targetNames.map((_, i) => `C${i + 1}`), 'Csum'],
  scores(nmse) {
    const capacities = nmse.map((error) => 1 - error)
    return [...capacities, capacities.reduce((sum, capacity) => sum + capacity)]
  },
  nmseFloor: 0.01,
}

export const nrmseScoring: Scoring = {
  metrics: (targetNames) => targetNames.map((name) => `nrmse:${name}`),
  scores: (nmse) => nmse.map(Math.sqrt),
  nmseFloor: 0,
}
