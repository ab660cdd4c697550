// Commands for a user to paste. A folder's name must stay one word, and stay text, in each shell.

export interface ShellCommand {
  /** Named only if the command does not suit every shell of its system. */
  shell?: string
  text: string
}

export const posixWord = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`

const powerShellWord = (word: string) => `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`

/**
 * cmd.exe expands %NAME% even within quotes. With each % outside them it sees %"NAME"%, which is no variable.
 * Backslashes before a quote are doubled, or they would escape it.
 */
function cmdWord(word: string): string {
  const parts = /%.*%/.test(word) ? word.split('%') : [word]
  return parts.map((part) => `"${part.replace(/\\+$/, '$&$&')}"`).join('%')
}

/** What cmd.exe and PowerShell read differently within double quotes. The $ that ends a hidden share's name is safe. */
const READ_DIFFERENTLY = /[`“”„]|\$(?!\\|$)|%.*%|\\$/

/** `hyslab` with these words: once, or on Windows once for each shell if no spelling suits both. */
export function spellCommand(words: string[], isWindows: boolean): ShellCommand[] {
  const spell = (quote: (word: string) => string) =>
    ['hyslab', ...words.map((word) => (/^[\w./-]+$/.test(word) ? word : quote(word)))].join(' ')
  if (!isWindows) return [{ text: spell(posixWord) }]
  if (!words.some((word) => READ_DIFFERENTLY.test(word))) return [{ text: spell(cmdWord) }]
  return [
    { shell: 'cmd.exe', text: spell(cmdWord) },
    { shell: 'PowerShell', text: spell(powerShellWord) },
  ]
}

/** The command that runs a project's study as it is now, or that repeats one of its runs. */
export function repeatCommand(folder: string, flag: 'study' | 'run', id: string): ShellCommand[] {
  return spellCommand(['run', folder, `--${flag}`, id], !folder.startsWith('/'))
}
