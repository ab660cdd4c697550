import { escapeProse, mention } from '../../base'
import { citeInText, writeBibtex, writeReference } from './citations'
import type { Methods } from './formats'
import { formulaToLatex, textToLatex } from './latex'
import { describeRun, type RunFacts } from './sentences'

/** An escaped character, a formula, a citation, or plain text up to the next of those. */
const TOKEN = /\\(.)|\$([^$]*)\$| ?\[@(\w+)\]|(.(?:(?! \[@)[^\\$[])*)/gu

type Writer = Record<'plain' | 'formula' | 'citation', (text: string) => string>

const asText: Writer = { plain: String, formula: String, citation: (key) => ` (${citeInText(key)})` }
const asLatex: Writer = {
  plain: textToLatex,
  formula: (formula) => `$${formulaToLatex(formula)}$`,
  citation: (key) => `~\\cite{${key}}`,
}

function write(prose: string, { plain, formula, citation }: Writer): string {
  return prose.replace(TOKEN, (_, escaped?: string, math?: string, key?: string, text?: string) =>
    key ? citation(key) : math !== undefined ? formula(math) : plain(escaped ?? text ?? ''),
  )
}

/** What holds for all the runs is said once, and then each has a paragraph of its own, under its `name`. */
function arrange(runs: (RunFacts & { name?: string })[]): string[] {
  const each = runs.map(describeRun)
  const common = each[0].filter((sentence) => each.every((sentences) => sentences.includes(sentence)))
  const own = each.flatMap((sentences, r) => {
    const rest = sentences.filter((sentence) => !common.includes(sentence))
    // A legend's "G swept" is no phrase of a sentence, so it is quoted.
    const { name = '' } = runs[r]
    return rest.length > 0
      ? [`For ${name.includes(' swept') ? mention(name) : escapeProse(name)}: ${rest.join(' ')}`]
      : []
  })
  return [common.join(' '), ...own]
}

export function writeMethods(runs: (RunFacts & { name?: string })[]): Methods {
  const paragraphs = arrange(runs)
  const cited = [...new Set([...paragraphs.join(' ').matchAll(TOKEN)].flatMap(([, , , key]) => key ?? []))]
  return {
    paragraphs: paragraphs.map((prose) => write(prose, asText)),
    references: cited.map(writeReference).sort(),
    latex: `${paragraphs.map((prose) => write(prose, asLatex)).join('\n\n')}\n`,
    bibtex: cited.map(writeBibtex).join('\n'),
  }
}
