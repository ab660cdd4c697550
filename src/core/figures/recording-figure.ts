import { extentOf, formatNumber } from '../base'
import type { WaveformMatch } from '../laboratory/waveform'
import type { FigureSettings } from '../study/figure-settings'
import { DISTINCT, INK } from './colors'
import type { Figure, XY } from './figure'
import { fitScale } from './scale'

const [RECORDED_COLOR, MODEL_COLOR] = DISTINCT

/** A model's waveform over what hardware answered. `response` names the recorded column. */
export function recordingFigure(
  { opening, scatter, firstStep, error }: WaveformMatch,
  response: string,
  settings: FigureSettings,
): Figure {
  const values = [...opening, ...scatter].flat()
  const y = fitScale({ quantity: 'response', name: response }, values, settings)
  const [low, high] = extentOf(values)
  return {
    panels: [
      {
        key: 'waveform',
        title: 'Start of the test section',
        x: fitScale(
          { quantity: 'step', name: 'Step of the drive', isTight: true, wholeNumbers: true },
          [firstStep, firstStep + opening.length],
          settings,
        ),
        y,
        marks: [
          {
            kind: 'line',
            points: opening.flatMap(([, model], i): XY[] => [
              [firstStep + i, model],
              [firstStep + i + 1, model],
            ]),
            color: MODEL_COLOR,
            weight: 0.6,
          },
          {
            kind: 'dots',
            dots: opening.map(([recorded], i) => ({ at: [firstStep + i + 0.5, recorded] })),
            color: RECORDED_COLOR,
            size: 0.15,
          },
        ],
      },
      {
        key: 'scatter',
        title: 'The whole drive',
        remark: `NRMSE ${formatNumber(error, 2)}`,
        x: fitScale({ quantity: 'model', name: 'Model' }, values, settings),
        y,
        marks: [
          {
            kind: 'dots',
            dots: scatter.map(([recorded, model]) => ({ at: [model, recorded] })),
            color: RECORDED_COLOR,
            size: 0.1,
          },
          { kind: 'line', points: [low, high].map((end) => [end, end]), color: INK, weight: 0.5 },
        ],
      },
    ],
    legend: [
      { name: 'Recorded', color: RECORDED_COLOR, swatch: 'dot' },
      { name: 'Model', color: MODEL_COLOR, swatch: 'solid' },
    ],
    columns: 2,
    aspect: 0.65,
    caption:
      'The model is scaled and shifted onto the recording, as a readout is free to. Of a long drive, a share of the steps is drawn.',
  }
}
