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

const escaped = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

const STYLE = `
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff }
table { border-collapse: collapse; font-size: 14px }
th, td { padding: .45rem .6rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
.holds, .holds-loosely, .does-not-hold { font-weight: 600; white-space: nowrap }
.holds { color: #006b4e } .holds-loosely { color: #8a5a00 } .does-not-hold { color: #b3261e }
figure { margin: 0; break-inside: avoid } figcaption, summary { color: #555 }
svg { max-width: 100%; height: auto; zoom: 1.3 }`

/** One page that needs no other file and runs no script. */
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
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Replication report</title>
<style>${STYLE}</style>
<h1>Replication report</h1>
<p>The claims of ${PAPER}, in our words, beside what Hysteresis Lab ${escaped(appVersion)} measures.</p>
<p><strong>${tallyOf(claims)}</strong> ${isQuick ? QUICK_CAUTION : ''}</p>
<table>
<tr><th>Claim</th><th>Measured</th><th>Tolerance</th><th>Verdict</th></tr>
${rows.join('\n')}
</table>
${sections.join('\n')}
</html>
`
}
