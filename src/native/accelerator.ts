// Loads the addon that scripts/build-accelerator.mjs compiles from addon.c.
import { join } from 'node:path'
import { type Accelerator, setAccelerator } from '../core/base/kernels/accelerated'

type Instructions = 'avx512' | 'avx2'

/** What this processor can run of the addon in `folder`. Nothing if it is missing, or was built for another system. */
export function loadAccelerator(folder: string): Partial<Record<Instructions, Accelerator>> {
  const addon = { exports: {} }
  try {
    process.dlopen(addon, join(folder, `accelerator-${process.platform}-${process.arch}.node`))
  } catch {
    // WebAssembly gives the same bits.
  }
  return addon.exports
}

/** Takes the widest vectors there are, unless HYSLAB_ACCELERATOR is "avx2" or "off".  */
export function useAccelerator(): void {
  const wish = process.env.HYSLAB_ACCELERATOR
  // This module is bundled into out/main.
  const offered = wish === 'off' ? {} : loadAccelerator(join(__dirname, '../native'))
  const chosen = (['avx512', 'avx2'] as const).find(
    (name) => offered[name] && (wish !== 'avx2' || name === wish),
  )
  setAccelerator(chosen && offered[chosen])
}
