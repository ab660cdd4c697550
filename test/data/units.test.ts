import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTables } from '../../src/core/data/read'
import { conversionFactor, multiplied } from '../../src/core/data/unit-conversion'

test.each([
  ['ms', 's', 1e-3],
  ['min', 'ms', 60_000],
  ['h', 'min', 60],
  ['msec', 'Seconds', 1e-3],
  ['uA', 'mA', 1e-3],
  ['μA', 'µA', 1],
  ['Volts', 'mV', 1000],
  ['kOhm', 'Ω', 1000],
  ['kOe', 'Oe', 1000],
  ['G', 'mT', 0.1],
  ['µC/cm²', 'C/m2', 0.01],
  ['kV/cm', 'MV/m', 0.1],
  ['mA/cm^2', 'A/m²', 10],
  ['A·m²', 'mAm²', 1000],
  ['V', 'A', undefined],
  ['Oe', 'T', undefined],
  ['deg C', '°C', 1],
  ['°C', 'K', undefined],
  ['mA', 'mA/cm2', undefined],
  ['V vs. SCE', 'V vs. Ag/AgCl', undefined],
])('%s in %s is %s', (from, to, factor) => expect(conversionFactor(from, to)).toBe(factor))

test('a converted number is the one that would have been typed', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e6, max: 1e6 }), fc.constantFrom(3, 6, 9), (digits, decades) => {
      const [converted] = multiplied(Float64Array.of(digits), Number(`1e-${decades}`))
      expect(converted).toBe(Number(`${digits}e-${decades}`))
    }),
    { seed: 1 },
  )
})

test.each([
  ['TIME (S)', 's'],
  ['TIME (MS)', 'ms'],
  ['CURRENT (MA)', 'mA'],
  ['Conductance (mS)', 'mS'],
  ['Time （ms）', 'ms'],
  ['voltage (v)', 'V'],
  ['time_ms', 'ms'],
  ['current_ua', 'uA'],
  ['Field kOe', 'kOe'],
  ['V_s', null],
  ['I_a', null],
  ['pulse_v', null],
])('the unit of %s is %s', (name, unit) => {
  expect(readTables(Buffer.from(`${name},x\n1,2\n3,4\n`), 'a.csv')[0].details[0].unit).toBe(unit)
})
