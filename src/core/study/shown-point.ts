// A device is drawn at one point of its study's sweep: the first, unless the sweep is narrowed to another.
import type { Study } from './schema'
import { type Axis, axesOf, studyAt } from './sweep'

/** These act only once the device has answered. */
const AFTER_DEVICE = /^(readout\.|search\.|split\.folds$|realisations$|historyLength$)/

/** The axes along which a drawing of the device and its drive can change. */
export const deviceAxesOf = (study: Study): Axis[] =>
  axesOf(study).filter(({ parameter }) => !AFTER_DEVICE.test(parameter))

export const atShownPoint = (study: Study): Study => studyAt(study, deviceAxesOf(study), 0)

/** Narrows each axis to the value that `picked` has for its setting, if that is one of its own. */
export function narrowedTo(study: Study, picked: Record<string, number>): Study {
  const sweep = axesOf(study).map(({ parameter, values }, a) =>
    values.includes(picked[parameter])
      ? { parameter, scale: study.sweep[a].scale, values: [picked[parameter]] }
      : study.sweep[a],
  )
  return { ...study, sweep }
}
