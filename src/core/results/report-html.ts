// The report of a run, or of a figure of several.
import { formatList } from '../base'
import { escaped, figureHtml, folded, htmlPage, paragraphs } from './html-page'
import type { Methods } from './methods/formats'
import type { ShellCommand } from './shell-command'

export interface RunReport {
  title: string
  figure: { svg: string; caption: string }
  findings: string[]
  warnings: string[]
  methods: Methods
  /** `study` is the text of a study file, and `dataFiles` are the names of the files that it reads. */
  runs: { name: string; commands: ShellCommand[]; study: string; dataFiles: string[] }[]
}

function repeatSection({ name, commands, study, dataFiles }: RunReport['runs'][number]): string {
  const beside = dataFiles.length > 0 ? `, put ${formatList(dataFiles)} beside it,` : ''
  return [
    `<h3>${escaped(name)}</h3>`,
    ...commands.map(
      ({ shell, text }) => `${shell ? `<p>In ${shell}:</p>` : ''}<pre><code>${escaped(text)}</code></pre>`,
    ),
    paragraphs([
      `Without the project, save these settings as study.json${beside} and give the command: hyslab run study.json`,
    ]),
    folded('Settings', study),
  ].join('\n')
}

export function runReportHtml({ title, figure, findings, warnings, methods, runs }: RunReport): string {
  return htmlPage(
    title,
    [
      figureHtml(figure),
      '<h2>Findings</h2>',
      paragraphs(findings),
      '<h2>Warnings</h2>',
      warnings.length > 0 ? paragraphs(warnings, ' class="caution"') : paragraphs(['The checks found none.']),
      '<h2>Methods</h2>',
      paragraphs(methods.paragraphs),
      '<h2>References</h2>',
      `<ul>${methods.references.map((reference) => `<li>${escaped(reference)}</li>`).join('\n')}</ul>`,
      folded('Methods as LaTeX', methods.latex),
      folded('BibTeX', methods.bibtex),
      '<h2>To repeat it</h2>',
      ...runs.map(repeatSection),
    ].join('\n'),
  )
}
