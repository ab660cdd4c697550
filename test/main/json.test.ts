import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { jsonPieces } from '../../src/main/commands/json-text'
import { program } from '../../src/main/commands/program'
import { runStudy, summarise } from '../../src/library'
import { csvOf, oscilloscope, valuesOf } from '../../scripts/pretend-instrument.mjs'
import { csvRows, FIXTURES, Sandbox, smallStudy } from './hyslab'
import { addPausedRun, InProcessSandbox } from './in-process'

const swept = {
  ...smallStudy,
  sweep: [
    { parameter: 'input.gain', values: [0.3, 0.6] },
    { parameter: 'realisations', values: [2, 3] },
  ],
}
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

/** The document of a command that must succeed. It holds every warning that the command printed. */
async function documentOf(box, ...words) {
  const { code, stdout, stderr } = await box.hyslab(...words, '--json')
  expect(code, stderr).toBe(0)
  const document = JSON.parse(stdout)
  const messages = document.warnings.map(({ message }) => `Warning: ${message}`)
  expect(messages).toEqual(expect.arrayContaining(stderr.match(/^Warning: .*/gm) ?? []))
  return document
}

test('every command takes --json, but those that only serve or print JSON already', () => {
  const without = program.commands.filter(({ options }) => !options.some(({ long }) => long === '--json'))
  expect(without.map((command) => command.name())).toEqual(['schema', 'serve', 'slurm-job'])
})

test("run gives the library's summary, warnings and findings, and still writes its CSV file", async () => {
  const box = new InProcessSandbox()
  const document = await documentOf(box, 'run', box.write('s.json', swept), '--csv', 'out.csv')
  const run = runStudy({ name: 's', ...swept })
  expect(document).toEqual({
    study: run.study,
    axes: swept.sweep,
    summary: summarise(run),
    findings: run.findings,
    warnings: run.warnings,
  })
  expect(codesOf(document)).toEqual(['never-switches'])
  expect(box.read('out.csv').toString()).toBe(await box.succeed('run', 's.json'))
})

test('--per-mask nests the scores by axis, with null for a mask that a point lacks, and export gives the same', async () => {
  const box = new InProcessSandbox()
  const document = await documentOf(box, 'run', box.write('s.json', swept), '--project', 'p', '--per-mask')
  const c = csvRows(await box.succeed('export', 'p', '--table', 'per-mask', '--out', '-')).map(
    (row) => row.C2,
  )
  expect(document.scores[1]).toEqual({
    metric: 'C2',
    values: [
      [[c[0], c[1], null], c.slice(2, 5)],
      [[c[5], c[6], null], c.slice(7)],
    ],
  })
  expect(await documentOf(box, 'export', 'p', '--table', 'per-mask')).toEqual(document)
  expect(await documentOf(box, 'export', 'p', '--out', 'figure.svg')).toEqual({
    runIds: [document.runId],
    warnings: document.warnings,
  })
  expect(box.read('figure.svg').toString()).toMatch(/^<svg/)
})

test('runs and resume list the runs with their states, and a damaged project is a warning', async () => {
  const box = new InProcessSandbox()
  await addPausedRun(box.path('p'), { name: 'A\nrun', ...smallStudy })
  const { id } = box.record('p')
  expect(await box.succeed('runs', 'p')).toBe(`${id}  paused  A\\u000arun\n`)
  box.write('p/project.json', '{')
  const document = await documentOf(box, 'resume', 'p')
  expect(document).toMatchObject({ resumed: [id], runs: [{ id, name: 'A\nrun', state: 'finished' }] })
  expect(codesOf(document)).toEqual(['project-fault'])
  expect((await documentOf(box, 'runs', 'p')).runs).toEqual(document.runs)
})

test('presets can be run as they are given, and replicate gives its claims', async () => {
  const box = new InProcessSandbox()
  const { presets } = await documentOf(box, 'presets')
  const { study } = presets.find(({ id }) => id === 'fig2')
  const few = ['--set', 'realisations=1']
  expect(await box.succeed('run', box.write('s.json', study), ...few)).toBe(
    await box.succeed('run', 'fig2', ...few),
  )
  const replication = await documentOf(new Sandbox(), 'replicate', '--quick')
  expect(replication.claims).toHaveLength(17)
  expect(codesOf(replication)).toContain('few-masks')
})

test('from the probe to the comparison, each document has the numbers of the file', async () => {
  const box = new InProcessSandbox()
  const probing = ['probe', '--from=-2', '--to=2', '--points=2000', '--format=column']
  const probe = await documentOf(box, ...probing)
  expect(probe.drive).toEqual(valuesOf(await box.succeed(...probing)))
  box.write('probe.csv', csvOf(oscilloscope(probe.drive)))
  await box.succeed('loop', 'probe.csv', '--model=preisach', '--out=film.json', '--figure=fit.svg')
  expect(box.read('fit.svg').toString()).toContain('Model over the data')

  const driving = ['drive', 'film.json', '--points=40000', '--hold=2', '--format=normalised']
  const inMemory = await documentOf(box, ...driving)
  expect(inMemory.drive).toEqual(valuesOf(await box.succeed(...driving)))
  expect(codesOf(inMemory)).toContain('not-best-drive')
  const written = await documentOf(
    box,
    'drive',
    'film.json',
    '--points=20000',
    '--format=column',
    '--out=v.txt',
  )
  expect(written).not.toHaveProperty('drive')

  box.write('scope.csv', csvOf(oscilloscope(valuesOf(box.read('v.txt')))))
  const scored = await documentOf(box, 'score', 'scope.csv', '--study', box.write('v.json', written.study))
  expect(scored.comparison).toEqual(csvRows(await box.succeed('score', 'scope.csv', '--study=v.study.json')))
  expect(scored.comparison.at(-1)).toMatchObject(written.prediction)

  box.write('wide.csv', csvOf(oscilloscope(probe.drive.slice(0, 300), { gain: 2 })))
  const replayed = await documentOf(box, 'replay', 'film.json', 'wide.csv')
  const rows = csvRows(await box.succeed('replay', 'film.json', 'wide.csv'))
  expect(replayed.prediction).toEqual(rows.map(({ prediction }) => prediction))
  expect(replayed.nrmse).toBeGreaterThan(0)
  expect(codesOf(replayed)).toContain('beyond-measured-range')
})

test("inspect has the reader's doubts as warnings", async () => {
  const box = new InProcessSandbox()
  box.write('falling.csv', `time (s),x\n${[9, 8, 7, 6, 5, 4].map((t) => `${t},${t % 3}`).join('\n')}`)
  expect(codesOf(await documentOf(box, 'inspect', 'falling.csv'))).toEqual(['doubtful-file'])
})

test.each([
  [['run', 'fig2', '--set', 'input.gian=1'], 'input.gian: Unknown key'],
  [['run', 'fig2', '--workers', 'x'], 'Give a whole number'],
  [['export', 'p', '--table', 'weights'], 'Give --out a file'],
  [['replicate', '--report', '-'], 'Give --report a file'],
  [['loop', 'x.csv', '--figure', 'fit.jpg'], 'ends in .svg'],
])(
  '%j: --json leaves a refusal to standard error, and --json-only puts it in the document',
  async (words, cause) => {
    const box = new InProcessSandbox()
    const plain = await box.hyslab(...words, '--json')
    expect(plain).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) })
    const only = await box.hyslab(...words, '--json-only')
    expect(only).toMatchObject({ code: 2, stderr: '' })
    expect(`${JSON.parse(only.stdout).error.message}\n`).toBe(plain.stderr)
  },
)

test('--per-mask is refused where it would do nothing', async () => {
  const { code, stderr } = await new InProcessSandbox().hyslab('run', 'fig2', '--per-mask')
  expect([code, stderr]).toEqual([2, expect.stringContaining('Add --json')])
})

test('a study on standard input finds its data from the working folder, however a shell encodes it', async () => {
  const box = new Sandbox()
  box.write('scalar.csv', readFileSync(join(FIXTURES, 'cases/scalar.csv'), 'utf8'))
  const text = readFileSync(join(FIXTURES, 'cases/scalar.json'), 'utf8')
  function piping(input, ...words) {
    const { child, ended } = box.start(words)
    child.stdin.end(input)
    return ended
  }
  const csv = await box.succeed('run', box.write('s.json', text))
  for (const input of [text, Buffer.from(`\ufeff${text}`, 'utf16le')])
    expect(await piping(input, 'run', '-')).toMatchObject({ code: 0, stdout: csv })
  expect((await piping(text, 'drive', '-')).stdout).toBe(await box.succeed('drive', 's.json'))
  expect(await piping('', 'run', '-')).toMatchObject({ code: 2, stderr: expect.stringContaining('is empty') })
  expect((await piping('{\n"task":', 'run', '-')).stderr).toMatch(/^Standard input, line 2/)
})

test('a document is the same whether its lists are streamed or not, and holds no control character', () => {
  const rows = [{ name: 'a\u009b\n\u202e', score: NaN }, 2]
  const text = [
    ...jsonPieces({ rows: rows.values(), none: [].values(), absent: undefined, v: Float64Array.of(1.5) }),
  ].join('')
  expect(JSON.parse(text)).toEqual(JSON.parse(JSON.stringify({ rows, none: [], v: [1.5] })))
  expect(text).toMatch(/^[\n -~]+$/)
})
