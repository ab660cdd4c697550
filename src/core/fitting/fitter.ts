import type { DataTable } from '../data/table'
import type { DeviceUse } from '../devices/device-kind'
import type { Overlay } from './alignment/overlay'
import type { GivenDrive } from './alignment/recording'
import type { Replay } from './replay'

/** What a fitter may need of the rest of the study. */
export interface FitContext {
  table?: DataTable
  /** The most that the sizes of the inputs add up to. */
  reach: number
  /** Whether the task's inputs come from the device's own file, and so are in step with it. */
  sharesFile: boolean
  /** Generates the whole series. */
  loadDrive(): GivenDrive
}

export interface Fitter<D> {
  /** Values for the settings that the user left open, by study path. Throws an InputError when the data cannot serve. */
  fitSettings(
    use: DeviceUse<D>,
    isGiven: (path: string) => boolean,
    context: FitContext,
  ): Record<string, unknown>
  /** Reasons, in sentences, not to trust the model that was fitted to the table. */
  findFitDoubts?(use: DeviceUse<D>, context: FitContext): string[]
  /** Likewise for the timing of a recording. */
  findTimingDoubts?(use: DeviceUse<D>, context: FitContext): string[]
  /** The measurements that it was fitted to, with the model's answer to each. */
  replayMeasurements?(use: DeviceUse<D>, context: FitContext): Replay
  overlay?(use: DeviceUse<D>, context: FitContext): Overlay
}
