import MiniSearch from 'minisearch'
import MarkdownIt from 'markdown-it'
import readme from '../../../README.md?raw'

const sources = import.meta.glob<string>('../../../docs/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
})
const pictures = import.meta.glob<string>('../../../docs/pictures/manual/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
})
const markdown = new MarkdownIt()
const EXCERPT_LENGTH = 180

/** As GitHub makes it, so that the pages' links work in both places. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')

markdown.renderer.rules.heading_open = (tokens, at) =>
  `<${tokens[at].tag} id="${anchorOf(tokens[at + 1].content)}">`

markdown.renderer.rules.image = (tokens, at) => {
  const [address, description] = [pictures[`../../../docs/${tokens[at].attrGet('src')}`], tokens[at].content]
  return `<img src="${address}" alt="${markdown.utils.escapeHtml(description)}">`
}

function pageOf(file: string) {
  const text = sources[`../../../docs/${file}`]
  return {
    file,
    title: text.slice('# '.length, text.indexOf('\n')),
    text,
    html: () => markdown.render(text).replaceAll('<pre>', '<pre tabindex="0">'),
  }
}

/** The pages of docs/, under the README's headings. There, each begins an item of a numbered list or a row of a table. */
export const groups = readme
  .split(/^#+ /m)
  .map((section) => ({
    heading: section.slice(0, section.indexOf('\n')).trim(),
    pages: [...section.matchAll(/^(?:\d\.|\|) \[.+?\]\(docs\/(.+?)\)/gm)].map(([, file]) => pageOf(file)),
  }))
  .filter(({ pages }) => pages.length > 0)

export const pages = groups.flatMap((group) => group.pages)

function indexSections() {
  const sections = pages.flatMap(({ file, title, text }) =>
    text.split(/^(?=##+ )/m).map((section) => {
      const [first, ...rest] = section.split('\n')
      const heading = first.replace(/^#+ /, '')
      const plain = rest
        .join(' ')
        .replace(/\]\([^)]*\)|!\[|[`*[]|-{3,}/g, '')
        .replace(/[\s|]+/g, ' ')
      return {
        href: `${file}#${anchorOf(heading)}`,
        place: heading === title ? title : `${title} › ${heading}`,
        plain,
      }
    }),
  )
  const index = new MiniSearch({
    fields: ['place', 'plain'],
    searchOptions: { prefix: true, fuzzy: 0.15, combineWith: 'AND', boost: { place: 3 } },
  })
  index.addAll(sections.map((section, id) => ({ id, ...section })))
  return { sections, index }
}

let indexed: ReturnType<typeof indexSections> | undefined

/** The sections that hold every word, the best first, each with the text around its first match. */
export function searchManual(query: string) {
  const { sections, index } = (indexed ??= indexSections())
  return index.search(query).map(({ id, terms }) => {
    const { href, place, plain } = sections[id as number]
    const at = plain.toLowerCase().indexOf(terms[0])
    const from = plain.lastIndexOf(' ', Math.max(0, at - EXCERPT_LENGTH / 3)) + 1
    const [start, end] = at < 0 ? [from, from] : [at, at + terms[0].length]
    return {
      href,
      place,
      before: `${from > 1 ? '…' : ''}${plain.slice(from, start)}`,
      match: plain.slice(start, end),
      after: `${plain.slice(end, from + EXCERPT_LENGTH)}…`,
    }
  })
}
