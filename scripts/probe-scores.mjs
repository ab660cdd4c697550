// Prints the scores of a few small studies that use every part of the accelerator. The argument is the build's folder.
import { createRequire } from 'node:module'
import { resolve } from 'node:path'

const { runStudy } = createRequire(import.meta.url)(resolve(process.argv[2], 'main/node-library.js'))

const measured = (drive) => {
  const branch = (shift) => ({ drive, response: drive.map((v) => v * v + shift * v) })
  return { kind: 'measured', branch1: branch(0.3), branch2: branch(-0.2), thresholdLow: -1, thresholdHigh: 1 }
}
const branches = [
  { kind: 'tanh' },
  { kind: 'polynomial', branch1: [0.1, 0.6, 0.01] },
  measured([-2, -0.7, 0.1, 0.4, 2]),
  measured([-2, -1, 0, 1, 2]),
]
const operators = [0, 0.3].map((radius) => ({ radius, spacing: 0.4, heights: [0.1, 0.3, 0.2] }))
const others = [
  { kind: 'two-branch' },
  { kind: 'measured', model: 'preisach', preisach: { range: [-2.5, 2.5], level: 0, operators } },
  { kind: 'equations', state: { x: 0 }, update: { x: 'x / 2 + tanh(V)' }, response: 'exp(x)' },
]
const studies = [
  ...branches.flatMap((device) =>
    [{}, { nodes: 3, topology: 'random', coupling: 0.1, spread: 0.1 }].map((network) => ({
      device: { ...device, thresholdNoise: 0.1 },
      network,
      delays: [1],
    })),
  ),
  ...others.flatMap((device) => [[], [1]].map((delays) => ({ device, delays }))),
]
for (const { delays, ...study } of studies)
  console.log(
    runStudy({
      ...study,
      task: { kind: 'capacity', maxOrder: 3 },
      input: { maskLength: 19, gain: 2, delays },
      split: { buffer: 5, train: 150, test: 50 },
      realisations: 1,
    }).scores.join(),
  )
