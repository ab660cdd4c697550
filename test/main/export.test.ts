import { copyFileSync, mkdirSync } from 'node:fs'
import { inflateSync } from 'node:zlib'
import { Matrix, solve } from 'ml-matrix'
import { expect, onTestFinished, test, vi } from 'vitest'
import { csvRows, smallStudy } from './hyslab'
import { InProcessSandbox } from './in-process'

const study = {
  ...smallStudy,
  sweep: [{ parameter: 'device.thresholdNoise', values: [0, 0.1, 0.3] }],
  figure: { width: 86, title: 'β <&> ₁' },
}

async function withRun(draft = study) {
  const box = new InProcessSandbox()
  const summary = await box.succeed('run', box.write('study.json', draft), '--project', 'p')
  const exported = async (name, ...flags) => {
    await box.succeed('export', 'p', '--out', name, ...flags)
    return box.read(name)
  }
  const table = async (...flags) =>
    csvRows(await box.succeed('export', 'p', '--out', '-', '--table', ...flags))
  return { box, summary, exported, table }
}

test('a figure is written at its size in each format, with no display', async () => {
  const { exported } = await withRun()
  const svg = String(await exported('a.svg'))
  expect(svg).toMatch(/^<svg width="86mm"/)
  expect(svg).toContain('>β &lt;&amp;&gt; ₁<')
  expect(String(await exported('b.svg', '--set', 'figure.width=120'))).toMatch(/^<svg width="120mm"/)

  const png = await exported('a.png', '--dpi', '254')
  // 254 dpi is 10 pixels to the millimetre.
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([860, 10_000])

  const pdf = (await exported('a.pdf')).toString('latin1')
  expect(pdf).toMatch(/MediaBox \[0 0 243\.7\d+ /)
  expect(pdf).toMatch(/FontFile2/)
  expect(pdf).not.toMatch(/Subtype \/Image|Helvetica/)
  const streams = [...pdf.matchAll(/stream\n([^]*?)\nendstream/g)].map(([, data]) =>
    inflateSync(Buffer.from(data, 'latin1')).toString('latin1'),
  )
  expect(streams.find((text) => text.includes('beginbfrange'))).toMatch(/<03b2>[^]*<2081>|<2081>[^]*<03b2>/)
})

test('the views of a device and of a point are written, and a missing letter is named', async () => {
  const { box, exported } = await withRun()
  expect(String(await exported('d.svg', '--view', 'device'))).toContain('Masked input')
  expect(
    String(await exported('p.svg', '--view', 'point', '--point', '2', '--mask', '4', '--target', '3')),
  ).toMatch(/Capacity C₃ = [^]*Mask 4/)
  expect(await box.hyslab('export', 'p', '--out', 'a.pdf', '--set', 'figure.title=𓀀')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('lacks 𓀀'),
  })
})

test("a letter that the figure font lacks comes from the computer's, and a page that has to grow says so", async () => {
  const { box } = await withRun()
  // A small font stands in for a Japanese one. It has this letter, which the figure font lacks.
  mkdirSync(box.path('fonts'))
  copyFileSync(
    'node_modules/dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf',
    box.path('fonts/NotoSansJP-Regular.ttf'),
  )
  const exportAs = (name, setting) => box.hyslab('export', 'p', '--out', name, '--set', `figure.${setting}`)
  await exportAs('boxed.png', 'title=𝐀')
  vi.stubEnv('XDG_DATA_HOME', box.folder)
  onTestFinished(() => void vi.unstubAllEnvs())
  for (const name of ['a.pdf', 'a.png'])
    expect((await exportAs(name, 'title=𝐀')).stderr).not.toContain('lacks')
  expect(box.read('a.pdf').toString('latin1')).toMatch(/BaseFont \/\w+\+DejaVuMathTeXGyre/)
  expect(box.read('a.png').equals(box.read('boxed.png'))).toBe(false)

  expect((await exportAs('low.svg', 'height=30')).stderr).toMatch(
    /is \d\d mm high, since its texts do not fit into 30 mm/,
  )
})

test("one mask's tables give its stored score by plain ridge regression", async () => {
  const { summary, table } = await withRun()
  const perMask = await table('per-mask')
  const own = perMask.filter(({ point }) => point === 1)
  expect(own.map(({ C2 }) => C2).sort()[2]).toBe(
    csvRows(summary).find((row) => row['device.thresholdNoise'] === 0.1 && row.metric === 'C2').median,
  )

  const [states, samples, weights, mask, drive] = await Promise.all(
    ['states', 'samples', 'weights', 'mask', 'drive'].map((name) =>
      table(name, '--point', '1', '--mask', '3'),
    ),
  )
  const part = (rows, section, cells) => new Matrix(rows.filter((row) => row.section === section).map(cells))
  const [train, test] = ['train', 'test'].map((section) =>
    part(states, section, (row) => Object.values(row).slice(2)),
  )
  const [wanted, truth] = ['train', 'test'].map((section) =>
    part(samples, section, (row) => [row['target:P2']]),
  )
  const solved = solve(
    train.transpose().mmul(train).add(Matrix.eye(13).mul(5e-6)),
    train.transpose().mmul(wanted),
  )
  const predicted = test.mmul(solved)
  expect(1 - predicted.clone().sub(truth).pow(2).mean() / truth.variance({ unbiased: false })).toBeCloseTo(
    own[3].C2,
    6,
  )
  expect(samples.at(-1)['prediction:P2']).toBeCloseTo(predicted.get(199, 0), 5)
  expect(weights.at(-1)).toMatchObject({ feature: 'bias', 'weight:P2': expect.closeTo(solved.get(12, 0), 3) })
  expect(drive[100 * 12 + 5]).toEqual({
    sample: 100,
    step: 5,
    drive: expect.closeTo(2 * samples[0].input1 * mask[5].input1, 14),
  })
})

test.each([
  [
    ['--out', 'a.png', '--dpi', '2400', '--set', 'figure.width=500'],
    /pixels is over the limit.*Lower the dpi/,
  ],
  [['--out', 'a.svg', '--set', 'figure.widht=80'], /Did you mean "width"/],
  [['--out', 'a.svg', '--set', 'seed=2'], /Only figure settings/],
  [['--out', 'a.csv', '--table', 'states', '--mask', '5'], /no mask 5/],
  [['--out', 'a.csv', '--table', 'search'], /made no search/],
  [['--out', 'a.eps'], /\.svg, \.pdf, \.png/],
])('export %j is refused, and writes nothing', async (flags, message) => {
  const { box } = await withRun()
  const before = box.snapshot()
  expect(await box.hyslab('export', 'p', ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  })
  expect(box.snapshot()).toEqual(before)
})
