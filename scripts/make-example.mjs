// Writes the gallery's example: a made-up film of many relays, swept through nested loops with a little noise.
import { writeFileSync } from 'node:fs'
import { seeded } from './seeded.mjs'

const { normal } = seeded(1)

const relays = Array.from({ length: 20_000 }, () => ({
  centre: 0.5 * normal(),
  halfWidth: Math.abs(1 + 0.45 * normal()),
  state: -1,
}))

function respond(voltage) {
  for (const relay of relays)
    if (Math.abs(voltage - relay.centre) > relay.halfWidth) relay.state = Math.sign(voltage - relay.centre)
  const polarisation = relays.reduce((sum, { state }) => sum + state, 0) / relays.length
  return 18 * polarisation + 4 * Math.tanh(voltage / 2.5) + 0.04 * normal()
}

// In steps of 0.05 V: a major loop, reversals from the top, then loops that shrink towards zero.
const reversals = [0, -8, -14, -18, -22, -26, -32, -40].flatMap((low) => [low, 60])
const turns = [-60, 60, -60, 60, ...reversals, -60, 44, -38, 32, -28, 24, -20, 16, -12, 8, 0]
const steps = turns
  .slice(1)
  .flatMap((to, t) =>
    Array.from({ length: Math.abs(to - turns[t]) }, (_, k) => turns[t] + k * Math.sign(to - turns[t])),
  )
const rows = steps.map((step) => `${(step / 20).toFixed(2)},${respond(step / 20).toFixed(3)}`)
writeFileSync(
  new URL('../resources/example-measurement.csv', import.meta.url),
  ['Voltage (V),Polarisation (µC/cm²)', ...rows, ''].join('\n'),
)
