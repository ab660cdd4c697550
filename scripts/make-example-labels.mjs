// Writes the gallery's labelled data: three made-up gases, as three sensors see them. It is sorted by class, and numbered.
import { writeFileSync } from 'node:fs'
import { seeded } from './seeded.mjs'

const { uniform, normal } = seeded(11)

// Methane's pattern lies between the other two, so no single line through the readings can pick it out.
const patterns = { ethanol: [1, 0.3, 0.6], methane: [0.65, 0.65, 0.6], 'carbon monoxide': [0.3, 1, 0.6] }
const rows = Object.entries(patterns).flatMap(([gas, pattern]) =>
  Array.from({ length: 120 }, () => {
    const concentration = 1.5 + uniform()
    return [...pattern.map((share) => (share * concentration + 0.17 * normal()).toFixed(3)), gas].join()
  }),
)
writeFileSync(
  new URL('../resources/example-labels.csv', import.meta.url),
  ['id,Sensor 1 (V),Sensor 2 (V),Sensor 3 (V),Gas', ...rows.map((row, k) => `${k + 1},${row}`), ''].join(
    '\n',
  ),
)
