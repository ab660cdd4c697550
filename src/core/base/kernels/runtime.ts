import { binary, type Kernels } from './kernels.generated'

/** A byte address in kernel memory. */
export type Address = number

/** Kernels work in groups of up to this many values, and some run over the end of an array by the rest of a group. */
export const OVERRUN = 8

const PAGE_BYTES = 65_536
/** Each growth sets off a full garbage collection, and pages take no memory until they are used. */
const GROWTH_BYTES = 2 ** 24
let instance: Kernels | undefined
let used = 0

/** The functions of `assembly/`. They are compiled on first use, since the window never computes. */
export function kernels(): Kernels {
  return (instance ??= instantiate())
}

function instantiate(): Kernels {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernels
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause
    throw new Error(
      'WebAssembly could not reserve its memory. Under "ulimit -v", raise the limit, or start Node with --disable-wasm-trap-handler.',
      { cause },
    )
  }
}

/** The function of a module from `encodeModule`, which works in kernel memory. */
export function loadFunction<F>(
  module: Uint8Array<ArrayBuffer>,
  imports: ((...values: number[]) => unknown)[],
): F {
  const host = { memory: kernels().memory, ...Object.fromEntries(imports.entries()) }
  return new WebAssembly.Instance(new WebAssembly.Module(module), { host }).exports.run as F
}

/** Room for `count` 64-bit values, which the caller fills. Memory may move, so earlier views must not be used afterwards. */
export function reserve(count: number): Address {
  const { memory, heapBase } = kernels()
  const base = roundUp(heapBase(), 64)
  const address = base + used
  used += roundUp(count * 8, 64)
  const lacking = base + used - memory.buffer.byteLength
  try {
    if (lacking > 0) memory.grow(roundUp(lacking, GROWTH_BYTES) / PAGE_BYTES)
  } catch (cause) {
    throw new Error('The study needs more memory than a worker has. Use shorter sections or masks.', {
      cause,
    })
  }
  return address
}

/** As {@link reserve}, but zeroed. */
export function allocate(count: number): Address {
  const address = reserve(count)
  bytes(address, Math.ceil(count) * 8).fill(0)
  return address
}

export function doubles(address: Address, count: number): Float64Array {
  return new Float64Array(kernels().memory.buffer, address, count)
}

export function integers(address: Address, count: number): Int32Array {
  return new Int32Array(kernels().memory.buffer, address, count)
}

export function bytes(address: Address, count: number): Uint8Array {
  return new Uint8Array(kernels().memory.buffer, address, count)
}

/** With room for `spare` more values after them. */
export function copyDoubles(values: ArrayLike<number>, spare = 0): Address {
  const address = reserve(values.length + spare)
  doubles(address, values.length).set(values)
  return address
}

export function copyIntegers(values: ArrayLike<number>): Address {
  const address = allocate(values.length / 2)
  integers(address, values.length).set(values)
  return address
}

/** Frees whatever `work` allocates. */
export function withScratch<T>(work: () => T): T {
  const mark = used
  try {
    return work()
  } finally {
    used = mark
  }
}

export function freeEverything(): void {
  used = 0
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple
}
