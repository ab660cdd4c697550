import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { expect, test } from 'vitest'
import { deliverToFile } from '../../src/main/delivery'
import { copyFolder } from '../../src/main/disk'
import { exportInFormats } from '../../src/main/export-item'
import { writeContents } from '../../src/main/files'
import { Project } from '../../src/main/project/project'
import { csvRows, FIXTURES } from './hyslab'
import { InProcessSandbox } from './in-process'

// Later releases must open this project as it is, so it may never change.
const KEPT = join(FIXTURES, 'project-format-2')
const [WEAK, STRONG, MAP] = readdirSync(join(KEPT, 'runs')).sort()

function withProject(fixture = KEPT) {
  const box = new InProcessSandbox()
  copyFolder(fixture, box.path('p'))
  const exported = async (name, ...flags) => (
    await box.succeed('export', 'p', '--out', name, ...flags),
    box.read(name)
  )
  return { box, exported }
}

const textsIn = (svg) => [...String(svg).matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text)
const unescaped = (html) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))

test('a project in format 2 opens with its figures, and reading it changes nothing', async () => {
  const { box, exported } = withProject()
  const before = box.snapshot('p')
  const svg = await exported('a.svg', '--figure', 'Gain & map')
  expect(textsIn(svg)).toEqual(
    expect.arrayContaining(['Kept figure', 'G = 1.5', 'strong', expect.stringMatching(/^\(b\) Errors/)]),
  )
  expect(String(svg)).toMatch(/^<svg width="160mm"[^]*stroke="#aa0000"[^>]*stroke-dasharray/)
  expect(String(await exported('a.csv', '--figure', 'Gain & map'))).toBe(readFileSync(`${KEPT}.csv`, 'utf8'))
  expect(await box.hyslab('export', 'p', '--figure', 'Deleted', '--out', 'b.svg')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Choose from "Gain & map".'),
  })
  expect(box.snapshot('p')).toEqual(before)
})

test('a project in format 1 becomes format 3 when a figure is saved, and loses nothing', () => {
  const { box } = withProject(join(FIXTURES, 'project-format-1-extended'))
  const [before, runs] = [JSON.parse(box.read('p/project.json')), box.snapshot('p/runs')]
  const project = Project.open(box.path('p'))
  const figure = { name: 'New', panels: [], settings: {} }
  const saved = [project.saveFigure(figure), project.saveFigure(figure)]
  expect(saved.map(({ name }) => name)).toEqual(['New', 'New (2)'])
  const [{ id: deviceId }] = project.devices()
  expect(JSON.parse(box.read('p/project.json'))).toEqual({
    formatVersion: 3,
    studies: [{ ...before.studies[0], deviceId }, ...before.studies.slice(1)],
    devices: [expect.objectContaining({ name: 'Measured' })],
    drives: [],
    figures: saved,
  })
  expect(box.snapshot('p/runs')).toEqual(runs)
})

test('--runs gives one lettered panel for each run, and every format carries the studies, seeds and version', async () => {
  const { box, exported } = withProject()
  const flags = ['--runs', `${STRONG},${MAP}`]
  const [svg, png, pdf] = await Promise.all([
    exported('a.svg', ...flags),
    exported('a.png', '--dpi', '50', ...flags),
    exported('a.pdf', ...flags),
  ])
  expect(
    textsIn(svg)
      .filter((text) => /^\(\w\) /.test(text))
      .map((text) => text.split(',')[0]),
  ).toEqual(['(a) Nonlinear capacity', '(b) Lorenz prediction'])
  expect(String(svg)).toContain('<version>0.1.0</version><seed>1, 77</seed>')
  expect(String(svg)).not.toContain('private')
  const study = unescaped(/<study>(.*)<\/study>/.exec(String(svg))[1])
  expect(await box.succeed('run', box.write('again.json', JSON.parse(study)[1]))).toBe(
    await box.succeed('run', 'p', '--run', MAP),
  )

  expect(decode(png, { checkCrc: true }).width).toBe(350)
  for (const text of ['iTXtSeed\0\0\0\0\x001, 77', `iTXtStudy\0\0\0\0\0${study}`])
    expect(png.includes(text)).toBe(true)
  expect(pdf.toString('latin1')).toMatch(/\(1, 77\)[^]*\/Seed \d+ 0 R\n\/Study \d+ 0 R/)
})

test('a report holds the figure, findings, warnings and methods, and its command repeats the run though the study has changed', async () => {
  const { box, exported } = withProject()
  const html = String(await exported('r.html', '--run', WEAK))
  expect(html).toMatch(
    /<svg [^]*Summed capacity, cut off at order 3: [\d.]+ ± [^]*class="caution"[^]*G = 1\.5[^]*@misc\{jaurigue2025/,
  )
  expect(html).not.toMatch(/<b>|<script|private/)
  const command = unescaped(/<code>(.*)<\/code>/.exec(html)[1])
  const medians = (csv) => csvRows(String(csv)).map(({ median }) => median)
  const stored = medians(await exported('s.csv', '--run', WEAK, '--with-study')).map((median) =>
    expect.closeTo(median, 9),
  )
  expect(medians((await box.type(command)).stdout)).toEqual(stored)
  expect(medians(await box.succeed('run', 's.study.json'))).toEqual(stored)
})

test('a run is not repeated on a data file that has changed since', async () => {
  const box = new InProcessSandbox()
  box.write('wave.csv', ['x', ...Array.from({ length: 400 }, (_, k) => Math.sin(k / 3))].join('\n'))
  const study = { task: { kind: 'series', file: 'wave.csv', inputs: ['x'], targets: ['x'] }, realisations: 2 }
  const first = await box.succeed('run', box.write('s.json', study), '--project', 'p')
  const [[run], [folder]] = ['runs', 'data'].map((name) => readdirSync(box.path(`p/${name}`)))
  expect(await box.succeed('run', 'p', '--run', run)).toBe(first)
  box.write(`p/data/${folder}/wave.csv`, `${box.read('wave.csv')}\n0.5`)
  expect(await box.hyslab('run', 'p', '--run', run)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/wave.csv has changed/),
  })
})

test.each([
  [['--runs', `${WEAK},nothing`, '--out', 'a.svg'], /has no run "nothing"/],
  [['--runs', WEAK, '--view', 'device', '--out', 'a.svg'], /--view does not apply/],
  [['--figure', 'Gain & map', '--table', 'per-mask', '--out', 'a.csv'], /--table does not apply/],
  [['--with-study', '--out', '-'], /--with-study does not apply/],
])('export %j is refused', async (flags, message) => {
  expect(await withProject().box.hyslab('export', 'p', ...flags)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})

test('the name typed into a save dialog decides the format, and no file is replaced unasked', async () => {
  const box = new InProcessSandbox()
  const item = exportInFormats(
    'Figure',
    'pdf',
    ['pdf', 'png'],
    (format) => async (file) => writeContents(file, format),
  )
  const save = (name, mayReplace = false, more = {}) =>
    deliverToFile(
      { ...item, ...more },
      { chooseFile: async () => box.path(name), mayReplace: async () => mayReplace },
    )
  await save('x.PNG')
  await save('Fig. 5')
  expect(['x.PNG', 'Fig. 5.pdf'].map((name) => String(box.read(name)))).toEqual(['png', 'pdf'])
  await expect(save('x.jpg')).rejects.toThrow(/cannot be saved as a \.jpg file.*\.pdf or \.png/)

  box.write('y.study.json', 'mine')
  expect(await save('y.pdf', false, { study: 'ours' })).toEqual({})
  expect([String(box.read('y.study.json')), existsSync(box.path('y.pdf'))]).toEqual(['mine', false])
  await save('y.pdf', true, { study: 'ours' })
  expect(String(box.read('y.study.json'))).toBe('ours')
})
