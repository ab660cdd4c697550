import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { version } from '../../package.json'
import { copyFolder } from '../../src/main/disk'
import { pages as shownPages } from '../../src/renderer/screens/manual'
import { root } from '../window/requirements'
import { csvRows, Sandbox } from './hyslab'

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]
const read = (page) => readFileSync(join(root, page), 'utf8')
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.+?)\n\`\`\``, 'gs'))].map(([, text]) => text)
const linesOf = (page, language) => blocksOf(page, language).flatMap((block) => block.split('\n'))

/** Types the page's commands, and gives their messages. */
async function follow(page, box) {
  let messages = ''
  for (const line of linesOf(page, 'sh')) messages += (await box.type(line)).stderr
  expect(messages).not.toContain('Warning')
  return messages
}

test("the commands of the paper's tutorial give the numbers that it quotes", async () => {
  const [page, box] = ['docs/tutorial-paper.md', new Sandbox()]
  box.write('noise.json', blocksOf(page, 'json')[0])
  await follow(page, box)
  const [clean, slight, heavy] = csvRows(box.read('noise.csv').toString())
    .filter((row) => row.metric === 'Csum' && row['input.maskLength'] === 200)
    .map(({ median }) => median.toFixed(1))
  expect(read(page)).toContain(
    `${clean} with no noise, ${slight} with noise of 0.01, and ${heavy} with noise of 0.1`,
  )
  expect(box.read('noise.pdf').subarray(0, 4).toString()).toBe('%PDF')
  expect(box.read('methods.txt').toString()).toMatch(/noise/)
})

test("the commands of the device's tutorial print what it shows", async () => {
  const [page, box] = ['docs/tutorial-device.md', new Sandbox()]
  copyFolder(join(root, 'scripts'), box.path('scripts'))
  const messages = await follow(page, box)
  for (const line of linesOf(page, 'text')) expect(messages).toContain(line)
  expect(csvRows(box.read('scores.csv').toString())).toMatchObject([{ metric: 'nrmse:x' }])
})

test("the commands of the recording's tutorial print what it shows", async () => {
  const [page, box] = ['docs/tutorial-recording.md', new Sandbox()]
  box.write('example-recording.csv', read('resources/example-recording.csv'))
  const messages = await follow(page, box)
  for (const line of linesOf(page, 'text')) expect(messages).toContain(line)
  expect(box.read('methods.txt').toString()).toContain('cross-validation with 5 folds')
})

test('no command in the manual has what cmd.exe takes literally: single quotes, comments or wildcards', () => {
  expect(pages.flatMap((page) => linesOf(page, 'sh')).filter((line) => /['#*]/.test(line))).toEqual([])
})

test('every link and picture of the manual leads somewhere', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`
    }),
  )
  expect(broken).toEqual([])
})

test('the README lists each page of the manual once, and the app takes its contents from there', () => {
  expect(shownPages.map(({ file }) => `docs/${file}`).sort()).toEqual(
    pages.filter((page) => page.startsWith('docs/')).sort(),
  )
})

test("the library's round trip confirms its prediction", async () => {
  const box = new Sandbox()
  const [library, instrument] = ['out/main/node-library.js', 'scripts/pretend-instrument.mjs'].map((file) =>
    pathToFileURL(join(root, file)),
  )
  const play = `import { oscilloscope } from '${instrument}'
const play = (drive) => oscilloscope(drive, { seed: drive.length })['Current (µA)']`
  box.write('page.mjs', `${play}\n${blocksOf('docs/library.md', 'js')[1].replace('hysteresis-lab', library)}`)
  expect((await box.type(`"${process.execPath}" page.mjs`)).stdout).toBe('agrees\n')
})

test('the citation, the changelog and the Python package name this version', () => {
  expect(read('python/pyproject.toml')).toContain(`\nversion = "${version}"\n`)
  expect(read('CITATION.cff')).toContain(`\nversion: ${version}\n`)
  expect(read('CHANGELOG.md')).toContain(`\n## ${version}\n`)
})
