// Chromium has a newer JavaScript engine than Node, as the window of a newer Electron does.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { noiselessDevices, sampleDevices } from '../core/sample-devices'
import { requireBrowser, root } from './requirements'

const small = { task: { kind: 'capacity' }, split: { buffer: 50, train: 400, test: 200 }, realisations: 2 }
const input = { maskLength: 16, gain: 1.5, offset: 0, stepDuration: 0.7 }

const equations = {
  kind: 'equations',
  state: { x: 0.1 },
  update: { x: 'tanh(x / 3 + sinh(V / 2)) + dt * sin(3 * V) * atan(x)' },
  response: 'exp(x) + abs(V)^1.3 - log(cosh(x + V)) * cos(V)',
}

const stiffNodes = {
  kind: 'equations',
  parameters: { rate: [3, 1e7] },
  state: { x: 0, z: 0 },
  derivative: { x: 'rate * (sin(z + V) - x)' },
  slope: { z: '1 - abs(z)^1.3 * direction * sign(z)' },
  response: 'x',
}

/** Runs in either host, so it may use nothing from outside itself. */
function digestRuns(library, studies, loop) {
  const files = { 'loop.csv': new TextEncoder().encode(loop) }
  return studies.map((draft) => {
    const run = library.runStudy(draft, files)
    return {
      study: JSON.stringify(run.study),
      scores: new Uint8Array(run.scores.buffer).join(),
      csv: library.summaryCsv(run),
    }
  })
}

/** CommonJS, as far as the bundle needs it. It must ask for none of Node's modules. */
function loadBundle(sources) {
  const loaded = {}
  function require(path) {
    if (!loaded[path]) new Function('exports', 'require', sources[path])((loaded[path] = {}), require)
    return loaded[path]
  }
  return require('./library.js')
}

test('the built library gives the same bytes in Chromium as in Node', async (context) => {
  const executablePath = requireBrowser(context)
  const library = createRequire(join(root, 'package.json'))('hysteresis-lab')
  const saturating = library.presets().find(({ id }) => id === 'saturating-loop').study
  const studies = [
    { ...saturating, split: small.split, realisations: 2 },
    ...Object.values(noiselessDevices).map((device) => ({ ...small, device, input })),
    ...Object.values(sampleDevices).map((device) => ({
      ...small,
      device,
      input,
      baselines: ['no-hysteresis'],
    })),
    {
      ...small,
      input,
      device: { thresholdNoise: 0.1 },
      readout: { noise: 0.01, bits: 8 },
      measures: ['effectiveRank'],
    },
    {
      ...small,
      input,
      network: { nodes: 3, spread: 0.1, topology: 'random', coupling: 0.3 },
      readout: { ridge: 0 },
    },
    ...['mackey-glass', 'narma10', 'memory', 'ipc'].map((kind) => ({
      ...small,
      task: { kind },
      input,
      baselines: ['esn', 'nvar'],
    })),
    ...['waves', 'sine-square', 'henon', 'ranks'].map((kind) => ({
      ...small,
      task: { kind },
      input,
      device: equations,
    })),
    ...['bouc-wen', 'jiles-atherton', 'threshold-memristor', 'delay-node'].map((name) => ({
      ...small,
      input,
      device: library.presets().find(({ id }) => id === name).study.device,
    })),
    { ...small, input, device: stiffNodes },
    { ...small, task: { kind: 'closed-loop', length: 50 }, input, baselines: ['esn'] },
    { ...small, input, sweep: [{ parameter: 'readout.ridge', from: 3e-7, to: 10, steps: 23, scale: 'log' }] },
    { ...small, input, device: { kind: 'measured', file: 'loop.csv', model: 'auto' } },
  ]
  const loop = readFileSync(join(root, 'resources/example-measurement.csv'), 'utf8')
  const folder = join(root, 'out/main')
  const names = readdirSync(folder).filter((name) => name.endsWith('.js'))
  const sources = Object.fromEntries(
    names.map((name) => [`./${name}`, readFileSync(join(folder, name), 'utf8')]),
  )

  const browser = await chromium.launch({ executablePath })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const inChromium = await page.evaluate(
    `(${digestRuns})((${loadBundle})(${JSON.stringify(sources)}), ...${JSON.stringify([studies, loop])})`,
  )
  expect(inChromium).toEqual(digestRuns(library, studies, loop))
})
