/** Hands a file to the browser's own download manager. */
export function download({ name, bytes }: { name: string; bytes: Uint8Array }): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  URL.revokeObjectURL(href)
}
