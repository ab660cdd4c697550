import type { DeviceKernel } from '../../base/kernels/device-layouts'
import { type Address, allocate, bytes } from '../../base/kernels/runtime'

/** What the devices of a network remember, in kernel memory, each `spacing` bytes after the one before. */
export class NodeMemories {
  address: Address = 0
  spacing = 0
  private readonly count: number

  constructor(
    private readonly kernel: DeviceKernel,
    memories: Uint8Array[],
  ) {
    this.count = memories.length
    this.load(memories, Math.max(...memories.map(({ length }) => length)))
  }

  /** All of them at once. The view lasts until more is allocated. */
  view(): Uint8Array {
    return bytes(this.address, this.count * this.spacing)
  }

  save(): Uint8Array[] {
    return this.views().map((memory) => memory.slice(0, this.kernel.bytesAfter?.(memory, 0)))
  }

  makeRoomFor(steps: number): void {
    const { bytesAfter } = this.kernel
    const needed = bytesAfter ? Math.max(...this.views().map((memory) => bytesAfter(memory, steps))) : 0
    if (needed > this.spacing) this.load(this.save(), 2 * needed)
  }

  private views(): Uint8Array[] {
    return Array.from({ length: this.count }, (_, n) => bytes(this.address + n * this.spacing, this.spacing))
  }

  private load(memories: Uint8Array[], spacing: number): void {
    this.spacing = spacing
    this.address = allocate((this.count * spacing) / 8)
    memories.forEach((memory, n) => this.view().set(memory, n * spacing))
  }
}
