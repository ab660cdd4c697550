import { differences, mean } from '../base'
import type { SampleTimes } from '../tasks/file-origin'

/**
 * An axis for `count` samples from `first` on: their file's times if those rise, and otherwise their numbers. Past the
 * file's end, the times go on at their mean pace.
 */
export function timeAxis(clock: SampleTimes | undefined, first: number, count: number) {
  const times = Float64Array.from(clock?.times.slice(first, first + count) ?? [])
  const steps = differences(times)
  if (!clock || steps.length === 0 || !steps.every((step) => step > 0))
    return { name: 'Sample k', placeOf: (sample: number) => sample }
  const [last, pace] = [clock.times.length - 1, mean(steps)]
  return {
    name: clock.label,
    isDate: clock.isDate,
    placeOf: (sample: number) => clock.times[Math.min(sample, last)] + Math.max(0, sample - last) * pace,
  }
}
