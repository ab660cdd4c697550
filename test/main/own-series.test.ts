import { expect, test } from 'vitest'
import { csvRows } from './hyslab'
import { InProcessSandbox } from './in-process'

test("a series saved newest first is exported in the file's units, and its samples say that they are not", async () => {
  const box = new InProcessSandbox()
  const rows = Array.from({ length: 240 }, (_, k) => ({
    time: new Date(Date.UTC(2000, k)).toISOString().slice(0, 10),
    ppm: +(370 + k / 6 + 3 * Math.sin((k * Math.PI) / 6)).toFixed(2),
  }))
  box.write('co2.csv', ['date,ppm', ...rows.toReversed().map(({ time, ppm }) => `${time},${ppm}`)].join('\n'))
  const study = {
    task: { kind: 'series', file: 'co2.csv', differences: true },
    input: { maskLength: 10 },
    readout: { stateDelays: [1, 2] },
    realisations: 1,
  }
  await box.succeed('run', box.write('co2.json', study), '--project', 'p')
  const predictions = csvRows(await box.succeed('export', 'p', '--table', 'predictions', '--out', '-'))
  expect(predictions.at(-1).time).toBe('2019-12-01')
  for (const row of predictions) {
    expect([row.time, row['truth:ppm']]).toEqual([rows[row.sample].time, rows[row.sample].ppm])
    expect(Math.abs(row['prediction:ppm'] - row['truth:ppm'])).toBeLessThan(0.1)
  }
  const { stderr } = await box.hyslab('export', 'p', '--table', 'samples', '--out', '-')
  expect(stderr).toContain('as scaled for the readout')
})

test('a sweep is kept and exported around a point that diverges, and fails if all do', async () => {
  const box = new InProcessSandbox()
  const sweeping = (values) =>
    box.write('study.json', {
      task: { kind: 'capacity', maxOrder: 1 },
      device: {
        kind: 'equations',
        parameters: { a: 0 },
        state: { x: 0 },
        update: { x: 'a * x + V' },
        response: 'x',
      },
      input: { maskLength: 10 },
      split: { buffer: 20, train: 300, test: 150 },
      realisations: 2,
      sweep: [{ parameter: 'device.parameters.a', values }],
    })
  await box.succeed('run', sweeping([0.2, 3, 0.5]), '--project', 'p')
  const { stdout, stderr } = await box.hyslab('export', 'p', '--out', '-')
  expect([...new Set(csvRows(stdout).map((row) => row['device.parameters.a']))]).toEqual([0.2, 0.5])
  expect(stderr).toContain('left empty: Parameter a = 3.')
  await box.succeed('export', 'p', '--out', 'report.html')
  expect(await box.hyslab('run', sweeping([2, 3]))).toMatchObject({ code: 2, stdout: '' })
})
