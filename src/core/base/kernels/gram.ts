import { type Address, kernels } from './runtime'

/** The kernel `addGram` in machine code, with wider vectors and the same bits. It works on the kernels' memory. */
export type NativeGram = (
  memory: ArrayBuffer,
  rows: Address,
  count: number,
  width: number,
  gram: Address,
) => void

let native: NativeGram | undefined

/** For a host that has the accelerator. With nothing, WebAssembly takes over again. */
export function accelerateGram(accelerator: NativeGram | undefined): void {
  native = accelerator
}

/** Adds rowsᵀ·rows to the lower half of the square `gram`. `width` is a multiple of four. */
export function addGram(rows: Address, count: number, width: number, gram: Address): void {
  if (native) native(kernels().memory.buffer, rows, count, width, gram)
  else kernels().addGram(rows, count, width, gram)
}
