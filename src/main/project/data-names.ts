import { mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { rename } from '../disk'
import { confine } from './confine'
import { dataFolderOf } from './data-store'
import { filesReadBy } from './destination'
import { filesUnder } from './entries'
import type { Project } from './project'

/**
 * Gives the data files of an unpacked project the names by which its studies read them. macOS takes accents apart,
 * and Windows zips names in a code page that it does not state. An imported file is still known by its checksum.
 */
export function restoreDataNames(project: Project): void {
  const { folder } = project
  const present = new Set(filesUnder(folder, ''))
  const named = new Set(filesReadBy(project))
  const missing = new Set([...named].filter((name) => !present.has(name)))
  for (const stray of [...present].filter((name) => !named.has(name))) {
    const path = join(folder, stray)
    const sibling = [...missing].find((name) => dirname(name) === dirname(stray))
    const name =
      [...missing].find((name) => name.normalize() === stray.normalize()) ??
      (sibling && dirname(stray) === dataFolderOf(readFileSync(path)) ? sibling : undefined)
    if (name === undefined) continue
    missing.delete(name)
    mkdirSync(dirname(confine(folder, name)), { recursive: true })
    rename(path, confine(folder, name))
  }
}
