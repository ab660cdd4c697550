import { expect, test } from 'vitest'
import { presets } from '../../src/core/study/presets'
import { csvRows, Sandbox, smallStudy } from './hyslab'

test('without a project, run prints the summary and leaves nothing behind', async () => {
  const box = new Sandbox()
  const csv = await box.succeed('run', box.write('study.json', smallStudy))
  expect(csv.split('\n')[0]).toBe('metric,median,mad,q25,q75,n')
  expect(csvRows(csv).map(({ metric, n }) => `${metric} ${n}`)).toEqual(['C1 5', 'C2 5', 'C3 5', 'Csum 5'])
  expect(Object.keys(box.snapshot())).toEqual(['study.json'])
})

test('one worker and two give identical bytes', async () => {
  const box = new Sandbox()
  const sweep = [
    { parameter: 'device.a1', values: [0.3, 0.6] },
    { parameter: 'device.thresholdNoise', values: [0, 0.1] },
  ]
  box.write('study.json', { ...smallStudy, realisations: 40, sweep })
  for (const n of ['1', '2'])
    await box.succeed('run', 'study.json', '--workers', n, '--project', n, '--csv', `${n}.csv`)
  expect(csvRows(box.read('1.csv').toString())).toHaveLength(16)
  expect(box.read('2.csv')).toEqual(box.read('1.csv'))
  expect(box.read(box.runOf('2'), 'scores.npy')).toEqual(box.read(box.runOf('1'), 'scores.npy'))
})

test('--set does what editing the file does', async () => {
  const box = new Sandbox()
  const edited = { ...smallStudy, device: { a1: 0.9 }, readout: { stateDelays: [2] } }
  const settings = ['--set', 'device.a1=0.9', '--set', 'readout.stateDelays=[2]']
  const csv = await box.succeed('run', box.write('study.json', smallStudy), ...settings)
  expect(csv).toBe(await box.succeed('run', box.write('edited.json', edited)))
  expect(csv).not.toBe(await box.succeed('run', 'study.json'))
})

test('presets are listed, and run by name', async () => {
  const box = new Sandbox()
  const lines = (await box.succeed('presets')).trim().split('\n')
  expect(lines.map((line) => line.split(' ')[0])).toEqual(presets.map(({ id }) => id))
  const csv = await box.succeed('run', 'fig2', '--set', 'realisations=2', '--set', 'sweep=[]')
  expect(csvRows(csv)[0].n).toBe(2)
})

test('a fallback to SVD is reported', async () => {
  const box = new Sandbox()
  const singular = { ...smallStudy, input: { maskLength: 12, gain: 0 }, readout: { ridge: 0 } }
  const { code, stderr } = await box.hyslab('run', box.write('study.json', singular))
  expect(code).toBe(0)
  expect(stderr).toContain('5 of 5 trainings were solved by SVD')
})
