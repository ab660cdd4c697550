// Compiles the AssemblyScript kernels into a TypeScript module, so that they load without a file system.
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import asc from 'assemblyscript/asc'

const folder = fileURLToPath(new URL('../src/core/engine/kernels/', import.meta.url))
const options = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=']
// These warn of 64-bit addresses and of vectors passed to JavaScript, and the kernels have neither.
options.push('--disableWarning', '112', '--disableWarning', '201')
const { error } = await asc.main(
  ['assembly/index.ts', '--baseDir', folder, '-o', 'kernels.wasm', ...options],
  {
    stderr: process.stderr,
    writeFile: (_name, bytes) =>
      writeFileSync(
        `${folder}binary.generated.ts`,
        `export const binary = new Uint8Array([${bytes.join()}])\n`,
      ),
  },
)
if (error) throw error
