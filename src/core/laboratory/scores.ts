// Predicted and measured scores, and how they are shown.
import { formatNumber, type Range, rangeInWords } from '../base'

export interface Prediction {
  /** Its id. */
  metric: string
  label: string
  predicted: number
  /** Only for a model with rival fits. */
  range?: Range
}

export interface ComparedScore extends Prediction {
  measured: number
}

export const describePrediction = ({ predicted, range }: Prediction) =>
  `${formatNumber(predicted, 3)}${range ? ` (plausible: ${rangeInWords(range)})` : ''}`

export const SCORE_TITLES = ['Score', 'Measured', 'Predicted', 'Plausible range']

export const scoreCells = ({ label, measured, predicted, range }: ComparedScore) => [
  label,
  ...[measured, predicted].map((score) => (Number.isNaN(score) ? '' : formatNumber(score, 3))),
  range ? rangeInWords(range) : '',
]
