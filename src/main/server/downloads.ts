import { randomUUID } from 'node:crypto'
import { createReadStream, mkdtempSync, statSync } from 'node:fs'
import type { ServerResponse } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { rename, tidyAway } from '../disk'

/** Large exports that wait for the browser to fetch them, each once. */
export class Downloads {
  private folder?: string
  private readonly waiting = new Set<string>()

  /** Moves a temporary file here, and gives its route. */
  offer(file: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), 'hyslab-'))
    const id = randomUUID()
    rename(file, join(this.folder, id))
    this.waiting.add(id)
    return `downloads/${id}`
  }

  /** Whether the route was that of a waiting file, which is then on its way. */
  send(route: string, response: ServerResponse): boolean {
    const id = route.slice('/downloads/'.length)
    if (!this.folder || !route.startsWith('/downloads/') || !this.waiting.delete(id)) return false
    const file = join(this.folder, id)
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': statSync(file).size,
    })
    // The browser may cancel, which needs no answer.
    void pipeline(createReadStream(file), response)
      .catch(() => undefined)
      .finally(() => tidyAway(file))
    return true
  }

  clear(): void {
    if (this.folder) tidyAway(this.folder)
  }
}
