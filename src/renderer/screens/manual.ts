import MarkdownIt from 'markdown-it'

const sources = import.meta.glob<string>('../../../docs/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
})
const FIRST_PAGES = [
  'method.md',
  'window.md',
  'figures.md',
  'your-device.md',
  'measured-loops.md',
  'recordings.md',
  'open-questions.md',
  'study-format.md',
]
const markdown = new MarkdownIt().disable('image')

function rank(file: string): number {
  return FIRST_PAGES.includes(file) ? FIRST_PAGES.indexOf(file) : FIRST_PAGES.length
}

/** The pages of docs/, bundled into the app. */
export const pages = Object.entries(sources)
  .map(([path, text]) => ({
    file: path.slice(path.lastIndexOf('/') + 1),
    title: text.slice('# '.length, text.indexOf('\n')),
    html: () => markdown.render(text).replaceAll('<pre>', '<pre tabindex="0">'),
  }))
  .sort((a, b) => rank(a.file) - rank(b.file))
