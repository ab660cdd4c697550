// Compiles the AssemblyScript kernels into a TypeScript module, so that they load without a file system.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import asc from 'assemblyscript/asc'

const folder = fileURLToPath(new URL('../src/core/base/kernels/', import.meta.url))
const options = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=']
// The table's second slot is left free for a device that is compiled from equations.
options.push('--exportTable', '--tableBase', '2')
// These warn of 64-bit addresses and of vectors passed to JavaScript, and the kernels have neither.
options.push('--disableWarning', '112', '--disableWarning', '201')
const files = {}
const { error } = await asc.main(
  ['assembly/index.ts', '--baseDir', folder, '-o', 'kernels.wasm', '--bindings', 'raw', ...options],
  { stderr: process.stderr, writeFile: (name, contents) => void (files[name] = contents) },
)
if (error) throw error

// The signatures come from the compiler, so they cannot drift from the kernels.
const signatures = files['kernels.d.ts'].match(/(?<=export function ).*/g)
const target = `${folder}kernels.generated.ts`
const source = `export interface Kernels {
  memory: WebAssembly.Memory
  table: WebAssembly.Table
  ${signatures.join('\n  ')}
}

export const binary = new Uint8Array([${files['kernels.wasm'].join()}])
`
// Tests may be reading it while the type check runs this.
if (!existsSync(target) || readFileSync(target, 'utf8') !== source) writeFileSync(target, source)
