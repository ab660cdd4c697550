import { escaped, htmlPage } from '../results/html-page'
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
  figures: { id: string; name: string; caption: string; svg: string; study: object }[]
}

export function reportHtml({ claims, isQuick, appVersion, figures }: Report): string {
  const rows = claims.map(({ on, claim, measured, tolerance, verdict }) => {
    const cells = [measured, tolerance].map((text) => `<td>${escaped(text)}</td>`).join('')
    return `<tr><td><a href="#${on[0]}">${escaped(claim)}</a></td>${cells}<td class="${verdict.replaceAll(' ', '-')}">${verdict}</td></tr>`
  })
  const sections = figures.map(
    ({ id, name, caption, svg, study }) => `<h2 id="${id}">${escaped(name)}</h2>
<figure>${svg}<figcaption>${escaped(caption)}</figcaption></figure>
<details><summary>Settings</summary><pre>${escaped(JSON.stringify(study, null, 2))}</pre></details>`,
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
