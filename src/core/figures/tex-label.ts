// Simple TeX in the labels that a user types: Greek letters, a few signs, subscripts and superscripts.
import { subscript, superscript, texSymbols } from '../base'

/** Each letter of a script follows one of these, which Unicode keeps for a program's own use. So a label stays a string. */
export const SCRIPT_MARKS = { sub: '\ufdd0', super: '\ufdd1' }

/** As in Pandoc, so that "$5 and $10" is no formula. */
const FORMULA = /(?<!\\)\$(?!\s)((?:\\.|[^$\\])+?)(?<!\s)\$(?!\d)/u
const SCRIPT_IN_FORMULA = /(?<!\\)([_^])(?:\{([^{}]*)\}|([^\s{}]))/gu
/** Outside a formula, "a_1" and "cm^2" have scripts, but "run_12" and "I_drain" are names. */
const SCRIPT_IN_TEXT =
  /(?<!\\)([_^])(?:\{([^{}]*)\}|(?<=\^|(?<![\p{L}\p{N}_])\p{L}_)([\p{L}\p{N}])(?![\p{L}\p{N}_]))/gu

function asScript(sign: string, text: string): string {
  const isLow = sign === '_'
  // Digits take the forms that the built-in labels have.
  if (/^[-−]?\d+$/.test(text)) return isLow ? subscript(text) : superscript(text)
  const mark = isLow ? SCRIPT_MARKS.sub : SCRIPT_MARKS.super
  return [...text.replaceAll(' ', '\u00a0')].map((letter) => mark + letter).join('')
}

function typesetPart(part: string, isFormula: boolean): string {
  // A command that is not known stays as it was typed, where its author will see it.
  const symbols = part
    .replace(/\^(?:\\circ\b ?|\{\\circ\})/g, '°')
    .replace(/\\(?:mathrm|text|mathit)\{([^{}]*)\}/g, (_, text: string, at: number) =>
      /[_^]/.test(part[at - 1] ?? '') ? `{${text}}` : text,
    )
    .replace(
      /\\([A-Za-z]+)(?:\{\})?( ?)/g,
      (typed, name: string, space: string, at: number, whole: string) => {
        const endsCommand = isFormula && /[A-Za-z]/.test(whole[at + typed.length] ?? '')
        return texSymbols.has(name) ? texSymbols.get(name) + (endsCommand ? '' : space) : typed
      },
    )
  return (isFormula ? symbols.replaceAll('-', '−') : symbols)
    .replace(
      isFormula ? SCRIPT_IN_FORMULA : SCRIPT_IN_TEXT,
      (_, sign: string, group?: string, letter?: string) => asScript(sign, group ?? letter ?? ''),
    )
    .replaceAll('\\,', '\u202f')
    .replace(/\\([$_^%&#{}])/g, '$1')
}

/** Turns `$V_{th}$ ($\mu$V)` into the label that is drawn. Names from data files never pass through here. */
export function typeset(typed: string): string {
  return typed
    .split(FORMULA)
    .map((part, i) => typesetPart(part, i % 2 === 1))
    .join('')
}

/** For where no script can be drawn, such as a table. */
export const withoutScripts = (label: string) => label.replace(/[\ufdd0\ufdd1]/g, '')
