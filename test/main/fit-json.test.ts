import { expect, test } from 'vitest'
import { respond, straight, triangle, withNoise } from '../fitting/synthetic'
import { InProcessSandbox } from './in-process'

const NOISE = 0.02
const drive = triangle(4)
const sweepFrom = (start) =>
  withNoise(respond(straight(0.9, 0.1, 0.5, 0, -1.01, 1.01), drive, { start }).response, NOISE)
const response = sweepFrom(2)
const mean = response.reduce((sum, value) => sum + value) / response.length
/** The NRMSE of the true model, which misses only the noise. */
const leastError =
  NOISE / Math.sqrt(response.reduce((sum, value) => sum + (value - mean) ** 2, 0) / response.length)
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

function withSweep(readings = response) {
  const box = new InProcessSandbox()
  box.write('sweep.csv', ['time,V,I', ...Array.from(drive, (v, k) => [k, v, readings[k]].join())].join('\n'))
  return box
}

test('loop --json prints one document, with the errors, the noise and the study that it would write', async () => {
  const box = withSweep()
  const result = JSON.parse(await box.succeed('loop', 'sweep.csv', '--json'))
  expect(result.model).toBe('two-branch')
  expect(Object.keys(result.errors)).toEqual(['curve', 'two-branch', 'preisach', 'dynamic'])
  expect(result.errors['two-branch'] / leastError).toBeCloseTo(1, 1)
  // The responses span −1 to 1.9, which the readout sees as −1 to 1.
  expect(result.noise).toBeCloseTo(NOISE / 1.45, 2)
  expect(result.study.readout.noise).toBe(result.noise)

  expect(result.warnings).toEqual([
    { code: 'major-loop-only', message: expect.stringContaining('hyslab probe') },
  ])
  expect(result.study).toEqual(JSON.parse(await box.succeed('loop', 'sweep.csv')))
})

test('with --out, the study is written too, and names its file from there', async () => {
  const box = withSweep()
  const { study } = JSON.parse(await box.succeed('loop', 'sweep.csv', '--json', '--out', 'studies/a.json'))
  expect(JSON.parse(box.read('studies/a.json'))).toEqual(study)
  expect(study.device.file).toBe('../sweep.csv')
})

test('a model that does not describe the device is a warning with a code', async () => {
  const drifting = response.map((value, k) => value * (1 + (3 * k) / drive.length))
  const result = JSON.parse(await withSweep(drifting).succeed('loop', 'sweep.csv', '--json'))
  expect(codesOf(result)).toContain('no-model-fits')
  expect(Math.min(...Object.values(result.errors))).toBeGreaterThan(0.15)
})

test('nothing else may take standard output', async () => {
  expect(await withSweep().hyslab('loop', 'sweep.csv', '--json', '--minor-loops', '-')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('--json takes standard output'),
  })
})

test('fit --json ranks the equations among the other models, and keeps the caveat of a major loop', async () => {
  const settings = ['--fix', 'tau,high,low,b1,a2,b2', '--set', 'device.parameters.tau=0']
  const thresholds = ['--set', 'device.parameters.high=1.01', '--set', 'device.parameters.low=-1.01']
  // The preset starts on branch 1.
  const printed = await withSweep(sweepFrom(1)).succeed(
    'fit',
    'switching-time',
    'sweep.csv',
    ...settings,
    ...thresholds,
    '--json',
  )
  const result = JSON.parse(printed)
  expect(result.model).toBe('equations')
  expect(result.errors.equations / leastError).toBeCloseTo(1, 1)
  expect(result.errors.curve).toBeGreaterThan(3 * leastError)
  expect(result.study.device.parameters.a1).toBeCloseTo(0.9, 2)
  expect(codesOf(result)).toContain('major-loop-only')
})
