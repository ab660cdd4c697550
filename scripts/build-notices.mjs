// Joins the bundles' lists of packages into one file of licence notices.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'

const readIfThere = (file) => (existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined)

function noticeOf({ name, version, identifier, text }) {
  const { author, repository } = JSON.parse(readIfThere(`node_modules/${name}/package.json`) ?? '{}')
  const facts = { Licence: identifier, Author: author?.name ?? author, Source: repository?.url ?? repository }
  return [
    `## ${name} ${version}`,
    Object.entries(facts)
      .flatMap(([label, value]) => (value ? `- ${label}: ${value}` : []))
      .join('\n'),
    readIfThere(`node_modules/${name}/NOTICE`),
    text ?? `The package holds no licence file. Its terms: https://spdx.org/licenses/${identifier}.html`,
  ]
    .filter(Boolean)
    .join('\n\n')
}

const lists = ['out/main/bundled.json', 'out/renderer/bundled.json']
const bundled = lists.flatMap((list) => JSON.parse(readFileSync(list, 'utf8')))
// A style sheet brings this one in, so no list has it.
const font = 'node_modules/@fontsource-variable/inter'
const { name, version, license } = JSON.parse(readIfThere(`${font}/package.json`))
const notices = new Set(
  [...bundled, { name, version, identifier: license, text: readIfThere(`${font}/LICENSE`) }].map(noticeOf),
)
const title =
  '# Third-party notices\n\nHysteresis Lab contains these packages, among them the fonts DejaVu Sans and Inter.'
writeFileSync('out/THIRD-PARTY-NOTICES.md', `${[title, ...[...notices].sort()].join('\n\n')}\n`)
for (const list of lists) await rm(list)
