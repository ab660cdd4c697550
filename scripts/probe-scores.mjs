// Prints the scores of a few small studies that use every part of the accelerator. The argument is the build's folder.
import { createRequire } from 'node:module'
import { resolve } from 'node:path'

const { runStudy } = createRequire(import.meta.url)(resolve(process.argv[2], 'main/node-library.js'))

const drive = [-2, -0.7, 0.1, 0.4, 2]
const branch = (shift) => ({ drive, response: drive.map((v) => v * v + shift * v) })
const devices = [
  { kind: 'tanh' },
  { kind: 'polynomial', branch1: [0.1, 0.6, 0.01] },
  { kind: 'measured', branch1: branch(0.3), branch2: branch(-0.2), thresholdLow: -1, thresholdHigh: 1 },
]
for (const device of devices)
  for (const network of [{}, { nodes: 3, topology: 'random', coupling: 0.1, spread: 0.1 }])
    console.log(
      runStudy({
        task: { kind: 'capacity', maxOrder: 3 },
        device: { ...device, thresholdNoise: 0.1 },
        input: { maskLength: 19, gain: 2, delays: [1] },
        network,
        split: { buffer: 5, train: 150, test: 50 },
        realisations: 1,
      }).scores.join(),
    )
