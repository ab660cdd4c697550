import { spellCommand } from '../core/results/shell-command'

/** A `hyslab` command to end a message with, as this system's shells take it. */
export function commandAdvice(...words: string[]): string {
  return spellCommand(words, process.platform === 'win32')
    .map(({ shell, text }) => (shell ? `\n  In ${shell}: ${text}` : text))
    .join('')
}
