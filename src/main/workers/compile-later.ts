// Node 20 optimises a function so early that a worker spends a tenth of a short run on compiling code that only calls
// the kernels. Later releases of V8 have other flags, and are left alone.
import { setFlagsFromString } from 'node:v8'

const LAST_V8_WITH_BUDGET = 11
/** Ten times the usual bytes of code that a function runs before it is looked at. */
const BUDGET = 700_000

export function compileLater(): void {
  if (parseInt(process.versions.v8) <= LAST_V8_WITH_BUDGET) setFlagsFromString(`--interrupt-budget=${BUDGET}`)
}
