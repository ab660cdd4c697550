// A device with no hysteresis: I = (up(V) + down(V)) / 2, where up and down are least-squares curves through the rising
// and the falling readings. smooth-curve.ts fits each curve.
import { tabulateCurve } from '../../../devices/curve'
import { withLag } from '../../../measurements/traces'
import { defineModel } from '../../model'
import { fitMeanCurve, strideOf } from './sides'

export const curve = defineModel({
  id: 'curve',
  names: {
    label: 'No hysteresis',
    short: 'a curve with no hysteresis',
    formal: 'a single curve with no hysteresis',
  },
  fit: ({ traces, range }) => fitMeanCurve(traces, range, strideOf(traces)),
  refine: ({ traces, range }, { lag }) => fitMeanCurve(withLag(traces, lag), range),
  predict(fitted, traces) {
    const respond = tabulateCurve(fitted)
    return traces.map(({ drive }) => drive.map(respond))
  },
  toDevice: (fitted) => ({ curve: fitted }),
})
