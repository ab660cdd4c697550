import { applicable } from '../base'
import type { DevicePage, TaskAnswer } from './device-page'
import { escaped, figureHtml, htmlPage, paragraphs } from './html-page'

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
  } = answer
  const cells = [
    cell([task, metric]),
    cell(
      [median, plausible && `plausible: ${plausible}`, overMasks, !isComplete && 'not finished'],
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
  fit: { svg: string; caption: string },
  appVersion: string,
): string {
  return htmlPage(
    `What this device can compute: ${page.name}`,
    [
      paragraphs(applicable([page.verdict, page.unsettled]), ' class="caution"'),
      paragraphs(page.statements),
      paragraphs(page.guess ? [page.guess] : [], ' class="caution"'),
      `<table>\n<tr>${page.columns.map((title) => `<th>${title}</th>`).join('')}</tr>\n${page.answers.map(rowOf).join('\n')}\n</table>`,
      paragraphs(page.warnings, ' class="caution"'),
      figureHtml(fit),
      paragraphs([`${page.method} Made with Hysteresis Lab ${appVersion}.`]),
    ].join('\n'),
  )
}
