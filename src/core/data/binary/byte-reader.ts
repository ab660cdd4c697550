import { decodeText } from '../text'
import { damaged } from '../unreadable'
import { getters, sizeOfType, viewOf } from './number-types'

/** Reads a binary file from front to back. Whatever would reach past its end is refused as damage. */
export class ByteReader {
  at = 0
  private readonly view: DataView

  constructor(
    readonly bytes: Uint8Array,
    /** For messages. */
    private readonly format: string,
    public isLittleEndian = true,
  ) {
    this.view = viewOf(bytes)
  }

  get left(): number {
    return this.bytes.length - this.at
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.pass(count), this.at)
  }

  number(type: string): number {
    return getters[type]!(this.view, this.pass(sizeOfType(type)), this.isLittleEndian)
  }

  /** Reads as many items as the next four bytes say. */
  list<T>(readItem: () => T): T[] {
    const items = []
    for (let count = this.number('u4'); count > 0; count--) items.push(readItem())
    return items
  }

  private pass(count: number): number {
    if (!(count >= 0 && count <= this.left)) throw damaged(this.format)
    return (this.at += count) - count
  }
}

const LONGEST_NAME = 1000

/** A name that is padded with zeros to a fixed length. */
export function paddedText(field: Uint8Array): string {
  const bytes = field.subarray(0, LONGEST_NAME)
  return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes).trim()
}
