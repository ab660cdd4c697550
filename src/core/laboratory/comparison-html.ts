import { applicable } from '../base'
import { escaped, figureHtml, folded, htmlPage, paragraphs } from '../results/html-page'
import type { Methods } from '../results/methods/formats'
import type { Comparison } from './comparison'
import { type ComparedScore, SCORE_TITLES, scoreCells } from './scores'

export interface ComparisonReport {
  name: string
  comparison: Comparison
  /** Those of the recording's run. */
  warnings: string[]
  methods: Methods
  figure?: { svg: string; caption: string }
}

function scoreTable(scores: ComparedScore[]): string {
  const row = (tag: string, cells: string[]) =>
    `<tr>${cells.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('')}</tr>`
  return `<table>\n${[row('th', SCORE_TITLES), ...scores.map((score) => row('td', scoreCells(score)))].join('\n')}\n</table>`
}

export function comparisonSection({ comparison, warnings, methods, figure }: ComparisonReport): string {
  const { outcome, verdict, headline, scores, doubts, notes, method } = comparison
  return applicable([
    paragraphs([verdict], outcome === 'agrees' ? '' : ' class="caution"'),
    paragraphs([...warnings, ...doubts], ' class="caution"'),
    scoreTable([headline]),
    scores.length > 1 && `<details><summary>All scores</summary>${scoreTable(scores)}</details>`,
    paragraphs(notes),
    figure && figureHtml(figure),
    '<h3>Methods</h3>',
    paragraphs(applicable([...methods.paragraphs, method])),
    folded('References', methods.references.join('\n')),
  ]).join('\n')
}

export const comparisonHtml = (report: ComparisonReport) => htmlPage(report.name, comparisonSection(report))
