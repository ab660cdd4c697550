import { counting } from '../../src/core/base'
import { spawnSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, describe, expect, test } from 'vitest'
import { addGram, addSquaredErrors, loadNoise, setAccelerator } from '../../src/core/base/kernels/accelerated'
import { allocate, bytes, copyDoubles, OVERRUN, withScratch } from '../../src/core/base/kernels/runtime'
import { randomSeries } from '../../src/core/base/random'
import { copyFolder } from '../../src/main/disk'
import { loadAccelerator } from '../../src/native/accelerator'
import { runStudy } from '../core/run-study'
import { sampleDevices } from '../core/sample-devices'
import { lacking, Sandbox, smallStudy } from './hyslab'

const root = join(__dirname, '../..')
const built = join(root, 'out/native')
const offered = loadAccelerator(built)

afterEach(() => setAccelerator(undefined))

function requireAccelerator(context, name) {
  if (process.arch !== 'x64') context.skip('The accelerator is for x86-64 processors.')
  context.skip(process.platform !== 'linux' && readdirSync(built).length === 0, 'No accelerator was built.')
  if (readdirSync(built).length === 0)
    lacking(context, 'No accelerator: install gcc or clang, and run "npm run build".')
  if (!offered[name]) context.skip(`This processor lacks ${name}.`)
  return offered[name]
}

/** Sizes that span many powers of ten, so that any other order of summing would show. */
const mixedValues = (seed, count) => randomSeries(seed, count).map((u, i) => u * 10 ** ((i % 7) - 3))

describe.each(['avx2', 'avx512'])('%s', (name) => {
  test('gives the bits of WebAssembly', (context) => {
    const accelerator = requireAccelerator(context, name)
    const sizes = [fc.nat(1e6), fc.integer({ min: 1, max: 48 }), fc.integer({ min: 1, max: 140 })]
    const property = fc.property(...sizes, (seed, count, columns) => {
      const width = 8 * Math.ceil(columns / 8)
      const fits = 1 + (seed % 12)
      const compute = () =>
        withScratch(() => {
          const [rows, weights] = [48, fits].map((height) =>
            copyDoubles(mixedValues(seed + height, height * width)),
          )
          const gram = copyDoubles(mixedValues(seed, width * width))
          const errors = copyDoubles(counting(1, fits))
          const noise = allocate(count * columns + OVERRUN)
          addGram(rows, count, width, gram)
          addSquaredErrors(rows, count, width, weights, fits, errors)
          loadNoise({ seed, stream: 2, realisation: 7, deviation: 0.3 }, count, columns)(
            seed,
            count,
            seed % 5,
            noise,
          )
          const lowerHalf = counting(0, width - 1).map((i) => bytes(gram + i * width * 8, (i + 1) * 8))
          return Buffer.concat([...lowerHalf, bytes(errors, fits * 8), bytes(noise, count * columns * 8)])
        })
      setAccelerator(undefined)
      const plain = compute()
      setAccelerator(accelerator)
      expect(compute().equals(plain)).toBe(true)
    })
    fc.assert(property, { seed: 15, numRuns: 300, endOnFailure: true })
  })

  test('gives the structured engine the bits of WebAssembly', (context) => {
    const accelerator = requireAccelerator(context, name)
    const drafts = fc.record({
      seed: fc.nat(1e6),
      task: fc.constantFrom({ kind: 'capacity', maxOrder: 3 }, { kind: 'lorenz' }, { kind: 'mackey-glass' }),
      input: fc.record({
        maskLength: fc.constantFrom(1, 5, 63, 64, 65, 130),
        gain: fc.constantFrom(0.3, 2, 6),
        delays: fc.constantFrom([], [2]),
      }),
      readout: fc.record({ stateDelays: fc.constantFrom([], [3]) }),
    })
    const property = fc.property(drafts, (draft) => {
      const [plain, wide] = [undefined, accelerator].map((own) => {
        setAccelerator(own)
        return runStudy({ ...draft, split: { buffer: 10, train: 400, test: 90 }, realisations: 1 }).rows()
      })
      expect(wide).toEqual(plain)
    })
    fc.assert(property, { seed: 15, numRuns: 25, endOnFailure: true })
  })

  test('refuses arrays that do not fit its memory', (context) => {
    const { addGram } = requireAccelerator(context, name)
    const memory = new ArrayBuffer(1024)
    addGram(memory, 0, 8, 8, 512)
    for (const numbers of [
      [0, 17, 8, 512],
      [0, 8, 8, 520],
      [0, 1, 4, 512],
      [-8, 1, 8, 512],
      [0, NaN, 8, 512],
      [],
    ])
      expect(() => addGram(memory, ...numbers)).toThrow(RangeError)
  })
})

test('a run gives the same bytes with the accelerator and without', async (context) => {
  requireAccelerator(context, 'avx2')
  const box = new Sandbox()
  const device = { ...sampleDevices.tanh, thresholdNoise: 0.1 }
  const study = box.write('study.json', { ...smallStudy, device, readout: { noise: 0.01 } })
  const [usual, ...others] = await Promise.all(
    ['', 'avx2', 'off'].map((wish) => box.start(['run', study], { HYSLAB_ACCELERATOR: wish }).ended),
  )
  expect(usual).toMatchObject({ code: 0, stdout: expect.stringContaining('Csum') })
  expect(others).toEqual([usual, usual])
})

/** Builds the addon for a copy of the built library. */
function buildWith(box, compiler) {
  copyFolder(join(root, 'out/main'), box.path('main'))
  const script = join(root, 'scripts/build-accelerator.mjs')
  const { status, stderr } = spawnSync(process.execPath, [script, box.folder], {
    env: { ...process.env, CC: compiler },
    encoding: 'utf8',
  })
  return { status, stderr, addons: readdirSync(box.path('native')) }
}

test('set-up goes on without a compiler', () => {
  const box = new Sandbox()
  expect(buildWith(box, box.path('no-compiler'))).toEqual({
    status: 0,
    stderr: expect.stringContaining('Going on without the accelerator'),
    addons: [],
  })
})

test.runIf(process.platform === 'linux')('set-up discards an addon that rounds differently', (context) => {
  requireAccelerator(context, 'avx2')
  const box = new Sandbox()
  writeFileSync(box.path('fusing-cc'), '#!/bin/sh\nexec cc "$@" -mfma -ffp-contract=fast\n', { mode: 0o755 })
  expect(buildWith(box, box.path('fusing-cc'))).toEqual({
    status: 0,
    stderr: expect.stringContaining('does not give the bits'),
    addons: [],
  })
})

test('an addon that is missing or cannot be loaded is passed over', () => {
  const box = new Sandbox()
  expect(loadAccelerator(box.folder)).toEqual({})
  box.write(`accelerator-${process.platform}-${process.arch}.node`, 'for another system')
  expect(loadAccelerator(box.folder)).toEqual({})
})
