import { shallowReactive } from 'vue'

/** The edits that wait to be saved, by id. With each go the versions that it knowingly replaces. */
export class Unsaved<T extends object> {
  readonly edits = shallowReactive(new Map<string, T>())
  private readonly seen = new Map<string, T[]>()

  put(id: string, edit: T, replaced: T): void {
    if (!this.edits.has(id)) this.seen.set(id, [replaced])
    this.edits.set(id, edit)
  }

  /** `send` saves the edit, and gives it as it was saved. */
  async save(id: string, edit: T, send: (seen: T[]) => Promise<T>): Promise<void> {
    const seen = this.seen.get(id) ?? []
    // A closing page sends its next edit without waiting for this answer.
    this.seen.set(id, [...new Set([...seen, edit])])
    this.seen.set(id, [await send(seen)])
    if (this.edits.get(id) === edit) this.edits.delete(id)
  }
}
