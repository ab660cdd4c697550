/** In single quotes, which both POSIX shells and PowerShell take literally. They differ in how to write a quote. */
function quoted(word: string, isWindows: boolean): string {
  if (/^[\w./][\w./-]*$/.test(word)) return word
  return `'${isWindows ? word.replace(/['‘’‚‛]/g, '$&$&') : word.replaceAll("'", `'\\''`)}'`
}

export function repeatCommand(folder: string, studyId: string): string {
  const isWindows = !folder.startsWith('/')
  return `hyslab run ${quoted(folder, isWindows)} --study ${quoted(studyId, isWindows)}`
}
