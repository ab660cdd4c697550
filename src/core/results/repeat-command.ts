/** In single quotes, which both POSIX shells and PowerShell take literally. They differ in how to write a quote. */
function shellWord(word: string, isWindows: boolean): string {
  if (/^[\w./][\w./-]*$/.test(word)) return word
  return `'${isWindows ? word.replace(/['‘’‚‛]/g, '$&$&') : word.replaceAll("'", `'\\''`)}'`
}

/** The command that runs a project's study as it is now, or that repeats one of its runs. */
export function repeatCommand(folder: string, flag: 'study' | 'run', id: string): string {
  const isWindows = !folder.startsWith('/')
  return `hyslab run ${shellWord(folder, isWindows)} --${flag} ${shellWord(id, isWindows)}`
}
