// Unicode → LaTeX that compiles with no package.
import { SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS, texSymbols } from '../../base'

const COMMANDS = new Map([...texSymbols].reverse().map(([name, symbol]) => [symbol, `\\${name} `]))
const SCRIPTS = [
  { sign: '_', raised: `${SUBSCRIPT_DIGITS}₋ᵢⱼₙ`, plain: '0123456789-ijn' },
  { sign: '^', raised: `${SUPERSCRIPT_DIGITS}⁻`, plain: '0123456789-' },
]
const ESCAPES = new Map(
  Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    '{': '\\{',
    '}': '\\}',
    $: '\\$',
    '&': '\\&',
    '#': '\\#',
    _: '\\_',
    '%': '\\%',
    '“': '``',
    '”': "''",
    '–': '--',
    é: "{\\'e}",
    ü: '{\\"u}',
    Ü: '{\\"U}',
  }),
)

export function formulaToLatex(formula: string): string {
  const spelled = formula
    .replace(/\btanh\b/g, '\\tanh')
    .replace(/_(\w+)/g, '_{\\mathrm{$1}}')
    .replaceAll('−', '-')
    .replace(/(?<=\w)′/g, "'")
    .replace(/\P{ASCII}/gu, (symbol) => COMMANDS.get(symbol) ?? symbol)
  return SCRIPTS.reduce(
    (latex, { sign, raised, plain }) =>
      latex.replace(
        new RegExp(`[${raised}]+`, 'g'),
        (script) => `${sign}{${[...script].map((letter) => plain[raised.indexOf(letter)]).join('')}}`,
      ),
    spelled,
  ).replace(/ +(?=[ _^]|$)/g, '')
}

/** What only a formula can hold, such as the µ of a column's name, becomes one. */
export function textToLatex(text: string): string {
  // These two look-alikes are what keyboards give for the Greek letters.
  const greek = text.replaceAll('\u00b5', 'μ').replaceAll('\u2126', 'Ω')
  return [...greek]
    .map((letter) => {
      const inFormula = formulaToLatex(letter)
      return (
        ESCAPES.get(letter) ??
        (letter === ' ' || inFormula === letter ? letter : `\\ensuremath{${inFormula}}`)
      )
    })
    .join('')
}
