import type { DeviceKernel } from '../../base/kernels/device-layouts'
import { type Address, bytes, reserve } from '../../base/kernels/runtime'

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
    const all = this.view()
    return Array.from({ length: this.count }, (_, n) => {
      const start = n * this.spacing
      return all.slice(start, start + (this.kernel.bytesAfter?.(all, start, 0) ?? this.spacing))
    })
  }

  makeRoomFor(steps: number): void {
    const { bytesAfter } = this.kernel
    if (!bytesAfter) return
    const all = this.view()
    let needed = 0
    for (let n = 0; n < this.count; n++) needed = Math.max(needed, bytesAfter(all, n * this.spacing, steps))
    if (needed > this.spacing) this.load(this.save(), 2 * needed)
  }

  private load(memories: Uint8Array[], spacing: number): void {
    this.spacing = spacing
    this.address = reserve((this.count * spacing) / 8)
    memories.forEach((memory, n) => this.view().set(memory, n * spacing))
  }
}
