import { expect } from 'vitest'

export function expectNear(actual: number | undefined, expected: number, tolerance: number): void {
  expect(Math.abs((actual ?? NaN) - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

/** The sample standard deviation. */
export function deviation(values: number[]): number {
  const mean = values.reduce((total, value) => total + value) / values.length
  return Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1))
}
