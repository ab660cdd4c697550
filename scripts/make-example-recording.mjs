// Writes the gallery's recording: a made-up network of eight leaky, saturating nodes, under a random input of its own.
import { writeFileSync } from 'node:fs'
import { seeded } from './seeded.mjs'

const { uniform, normal } = seeded(7)

const nodes = Array.from({ length: 8 }, (_, n) => ({
  leak: 0.95 - 0.08 * n,
  gain: (n % 2 ? -1 : 1) * (n < 3 ? 1.6 : 0.3),
  bias: 0.5 * normal(),
  // The last two are read as currents, which are a million times smaller in number.
  unit: n < 6 ? { name: `V${n + 1} (V)`, size: 0.4 } : { name: `I${n + 1} (A)`, size: 2e-7 },
}))

let states = nodes.map(() => 0)
const rows = Array.from({ length: 1200 }, (_, k) => {
  const input = 2 * uniform() - 1
  states = nodes.map(({ leak, gain, bias }, n) => {
    const heard = n === 0 ? 0 : 0.9 * states[n - 1]
    return (1 - leak) * states[n] + leak * Math.tanh(gain * input + heard + bias)
  })
  const read = nodes.map(({ unit }, n) => (unit.size * (states[n] + 0.004 * normal())).toPrecision(4))
  return [(k / 10).toFixed(1), (1.5 + input / 2).toFixed(4), ...read].join()
})
writeFileSync(
  new URL('../resources/example-recording.csv', import.meta.url),
  [['Time (s)', 'Input (V)', ...nodes.map(({ unit }) => unit.name)].join(), ...rows, ''].join('\n'),
)
