/** Draws for the made-up examples, which are the same at each run. */
export function seeded(seed) {
  const uniform = () => (seed = (seed * 16807) % 2147483647) / 2147483647
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
  return { uniform, normal }
}
