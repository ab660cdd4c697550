import { roundUp } from './runtime'

/** Where row i starts in a lower triangle stored row after row. */
export function triangle(i: number): number {
  return (i * (i + 1)) / 2
}

/** The room that the Cholesky kernels need for a triangle of `size` rows. */
export function triangleEntries(size: number): number {
  return roundUp(triangle(size), 4)
}
