import { applicable } from '../base'
import type { DevicePage, TaskAnswer } from '../results/device-page'
import { escaped, figureHtml, htmlPage, paragraphs } from '../results/html-page'
import { type ComparisonReport, comparisonSection } from './comparison-html'

/** Keeps a number on one line with its spread or unit. */
const UNBROKEN = ' style="white-space: nowrap"'

function cell(lines: (string | false | undefined)[], attributes = ''): string {
  return `<td${attributes}>${applicable(lines).map(escaped).join('<br>')}</td>`
}

function rowOf(answer: TaskAnswer): string {
  const {
    task,
    metric,
    median,
    overMasks,
    plausible,
    linear,
    noHysteresis,
    hysteresisAdds,
    drive,
    isComplete,
    remark,
  } = answer
  const cells = [
    cell([task, metric]),
    cell(
      [median, plausible && `plausible: ${plausible}`, overMasks, !isComplete && 'not finished', remark],
      UNBROKEN,
    ),
    cell([linear]),
    cell([noHysteresis]),
    cell([hysteresisAdds]),
    cell(drive ? [...drive.settings.split(' and '), `spans ${drive.range}`] : [], UNBROKEN),
  ]
  return `<tr>${cells.join('')}</tr>`
}

export function devicePageHtml(
  page: DevicePage,
  fit: { svg: string; caption: string } | undefined,
  recordings: ComparisonReport[],
  appVersion: string,
): string {
  const disagreements = recordings.flatMap(({ name, comparison: { outcome, verdict, isOutdated } }) =>
    outcome === 'disagrees' && !isOutdated ? `${name}: ${verdict}` : [],
  )
  return htmlPage(
    `What this device can compute: ${page.name}`,
    [
      paragraphs(
        applicable([...disagreements, page.verdict, page.outdated, page.unsettled]),
        ' class="caution"',
      ),
      paragraphs(page.statements),
      paragraphs(applicable([...page.doubts, page.guess]), ' class="caution"'),
      `<table>\n<tr>${page.columns.map((title) => `<th>${title}</th>`).join('')}</tr>\n${page.answers.map(rowOf).join('\n')}\n</table>`,
      paragraphs(page.warnings, ' class="caution"'),
      fit ? figureHtml(fit) : '',
      paragraphs([page.method]),
      ...recordings.map((report) => `<h2>${escaped(report.name)}</h2>\n${comparisonSection(report)}`),
      paragraphs([`Made with Hysteresis Lab ${appVersion}.`]),
    ].join('\n'),
  )
}
