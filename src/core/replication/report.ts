import { escaped, figureHtml, folded, htmlPage } from '../results/html-page'
import { capacityClaims } from './capacity-claims'
import type { Claim, Evidence } from './claim'
import { predictionClaims } from './prediction-claims'
import { PAPER, QUICK_CAUTION, tallyOf } from './wording'

export function judgeClaims(evidence: Evidence): Claim[] {
  return [...capacityClaims(evidence), ...predictionClaims(evidence)]
}

export interface Report {
  claims: Claim[]
  isQuick: boolean
  appVersion: string
  figures: { name: string; caption: string; svg: string; studies: { id: string; draft: object }[] }[]
}

export function reportHtml({ claims, isQuick, appVersion, figures }: Report): string {
  const rows = claims.map(({ on, claim, measured, tolerance, verdict }) => {
    const cells = [measured, tolerance].map((text) => `<td>${escaped(text)}</td>`).join('')
    return `<tr><td><a href="#${on[0]}">${escaped(claim)}</a></td>${cells}<td class="${verdict.replaceAll(' ', '-')}">${verdict}</td></tr>`
  })
  const sections = figures.map(({ name, studies, ...figure }) =>
    [
      `<h2>${studies.map(({ id }) => `<a id="${id}"></a>`).join('')}${escaped(name)}</h2>`,
      figureHtml(figure),
      ...studies.map(({ id, draft }) => folded(`Settings of ${id}`, JSON.stringify(draft, null, 2))),
    ].join('\n'),
  )
  return htmlPage(
    'Replication report',
    `<p>The claims of ${PAPER}, in our words, beside what Hysteresis Lab ${escaped(appVersion)} measures.</p>
<p><strong>${tallyOf(claims)}</strong> ${isQuick ? QUICK_CAUTION : ''}</p>
<table>
<tr><th>Claim</th><th>Measured</th><th>Tolerance</th><th>Verdict</th></tr>
${rows.join('\n')}
</table>
${sections.join('\n')}`,
  )
}
