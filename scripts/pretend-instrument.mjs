// A pretend laboratory, which shares no code with the models: a film, a signal generator and an oscilloscope.
// As a command, it plays a file with one value a line: node scripts/pretend-instrument.mjs WAVEFORM RECORDING
import { readFileSync, writeFileSync } from 'node:fs'

/** Play operators of these half-widths in volts, behind a soft saturation. It answers in microamperes. */
export function film(widths = [0, 0.3, 0.6, 0.9, 1.2]) {
  const states = widths.map(() => 0)
  return (v) => {
    widths.forEach((width, p) => (states[p] = Math.min(v + width, Math.max(v - width, states[p]))))
    return (4 * states.reduce((sum, state) => sum + Math.tanh(0.9 * state), 0)) / widths.length
  }
}

function gaussian(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
}

export const NOISE = 0.02
export const valuesOf = (text) => String(text).trim().split('\n').map(Number)

/** The columns that the oscilloscope saves. The generator gives `gain` and `offset`, and its channel reads `monitor` times that. */
export function oscilloscope(
  values,
  { device = film(), gain = 1, offset = 0, monitor = 1, rows = 1, early = 0, seed = 12345, step = 1e-3 } = {},
) {
  const noise = gaussian(seed)
  const drive = [...new Array(early).fill(0), ...Array.from(values, (v) => gain * v + offset)]
  const held = (steps) => steps.flatMap((value) => new Array(rows).fill(value))
  return {
    'Time (s)': held(drive).map((_, row) => (row * step) / rows),
    'Voltage (V)': held(drive).map((v) => monitor * v),
    'Current (µA)': held(drive.map(device)).map((i) => i + NOISE * noise()),
  }
}

export function csvOf(columns) {
  const values = Object.values(columns)
  const lines = values[0].map((_, row) => values.map((column) => column[row].toPrecision(8)).join())
  return [Object.keys(columns).join(), ...lines].join('\n')
}

if (process.argv[1].endsWith('pretend-instrument.mjs')) {
  const [waveform, recording] = process.argv.slice(2)
  const values = recording && valuesOf(readFileSync(waveform))
  if (values?.every(Number.isFinite))
    writeFileSync(recording, csvOf(oscilloscope(values, { early: 100, seed: values.length })))
  else {
    console.error('Give a waveform with one value a line, and a name for its recording.')
    process.exitCode = 2
  }
}
