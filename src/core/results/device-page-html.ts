import type { DevicePage, TaskAnswer } from './device-page'
import { escaped, htmlPage } from './html-page'

/** The columns of the score and the drive, where a number must stay with its spread or unit. */
const UNBROKEN = [1, 5]

const paragraphs = (texts: string[], attributes = '') =>
  texts.map((text) => `<p${attributes}>${escaped(text)}</p>`).join('\n')

function rowOf({
  task,
  metric,
  score,
  plausible,
  linear,
  noHysteresis,
  hysteresisAdds,
  drive,
  isComplete,
}: TaskAnswer): string {
  const cells = [
    [task, metric],
    [score, plausible && `plausible: ${plausible}`, !isComplete && 'not finished'],
    [linear],
    [noHysteresis],
    [hysteresisAdds],
    [...(drive?.settings.split(' and ') ?? []), drive && `spans ${drive.range}`],
  ].map((lines) =>
    lines
      .filter((line) => typeof line === 'string')
      .map(escaped)
      .join('<br>'),
  )
  return `<tr>${cells.map((cell, c) => `<td${UNBROKEN.includes(c) ? ' style="white-space: nowrap"' : ''}>${cell}</td>`).join('')}</tr>`
}

export function devicePageHtml(
  page: DevicePage,
  fit: { svg: string; caption: string },
  appVersion: string,
): string {
  return htmlPage(
    `What this device can compute: ${page.name}`,
    [
      paragraphs(page.verdict ? [page.verdict] : [], ' class="caution"'),
      paragraphs(page.statements),
      paragraphs(page.guess ? [page.guess] : [], ' class="caution"'),
      `<table>\n<tr>${page.columns.map((title) => `<th>${title}</th>`).join('')}</tr>\n${page.answers.map(rowOf).join('\n')}\n</table>`,
      paragraphs(page.warnings, ' class="caution"'),
      `<figure>${fit.svg}<figcaption>${escaped(fit.caption)}</figcaption></figure>`,
      paragraphs([`${page.method} Made with Hysteresis Lab ${appVersion}.`]),
    ].join('\n'),
  )
}
