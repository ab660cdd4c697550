import type { DataTable } from '../data/table'
import type { DeviceUse } from '../devices/device-kind'

export interface Fitter<D> {
  /**
   * Values for the settings that the user left open, by study path. Throws an InputError when the data cannot serve.
   * `reach` is the most that the sizes of the inputs add up to.
   */
  fitSettings(
    use: DeviceUse<D>,
    isGiven: (path: string) => boolean,
    table: DataTable | undefined,
    reach: number,
  ): Record<string, unknown>
  /** Reasons, in sentences, not to trust the device that was fitted to this table. */
  findDoubts?(device: D, table: DataTable): string[]
}
