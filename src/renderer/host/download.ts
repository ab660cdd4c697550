import type { Exported } from '../../core/api'

/** Hands a file to the browser's own download manager. */
export function download({ name, bytes, address }: NonNullable<Exported['download']>): void {
  const href =
    address ?? URL.createObjectURL(new Blob([bytes!.slice()], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  URL.revokeObjectURL(href)
}
