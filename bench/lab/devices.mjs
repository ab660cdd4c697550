// Six devices whose truth is known. Each maps a drive within ±1 to its responses, and shares no code with the product.
// `vary` gives a factor near 1, so that each seed has other devices.

const CELLS = 400

/** Relays with a Gaussian density of widths and centres, by their Everett function and the turning points that still count. */
function preisach(vary) {
  const [usualWidth, widthSpread, centreSpread] = [0.3 * vary(), 0.17 * vary(), 0.21 * vary()]
  const size = CELLS + 1
  const everett = new Float64Array(size * size)
  for (let top = 1; top < size; top++)
    for (let bottom = top - 2; bottom >= 0; bottom--) {
      const [on, off] = [top - 0.5, bottom + 0.5].map((place) => (2 * place) / CELLS - 1)
      const distance =
        (((on - off) / 2 - usualWidth) / widthSpread) ** 2 + ((on + off) / 2 / centreSpread) ** 2
      const at = top * size + bottom
      everett[at] = Math.exp(-distance) + everett[at - size] + everett[at + 1] - everett[at - size + 1]
    }
  function between(a, b) {
    const [top, bottom] = [Math.max(a, b), Math.min(a, b)].map((v) =>
      Math.min(CELLS - 1e-9, ((v + 1) * CELLS) / 2),
    )
    const at = Math.floor(top) * size + Math.floor(bottom)
    const along = (from) => everett[from] + (bottom % 1) * (everett[from + 1] - everett[from])
    return (along(at) + (top % 1) * (along(at + size) - along(at))) / everett[CELLS * size]
  }
  return (drive) => {
    const turns = [{ v: -1, level: -1 }]
    let last = turns[0]
    return drive.map((v) => {
      const heading = () => (turns.length % 2 === 1 ? 1 : -1)
      if (heading() * (v - last.v) < 0) turns.push(last)
      while (turns.length > 2 && heading() * (v - turns.at(-2).v) >= 0) turns.length -= 2
      const from = turns.at(-1)
      last = { v, level: from.level + 2 * heading() * between(v, from.v) }
      return 0.85 * last.level + 0.15 * v
    })
  }
}

/** A state with dx/dV = slope(V, x, direction), by midpoint steps of at most 0.02. */
const alongDrive = (slope) => (drive) => {
  let [v, x] = [0, 0]
  return drive.map((target) => {
    const [count, direction] = [Math.ceil(Math.abs(target - v) / 0.02), Math.sign(target - v)]
    const step = (target - v) / count
    for (let i = 0; i < count; i++, v += step)
      x += step * slope(v + step / 2, x + (step / 2) * slope(v, x, direction), direction)
    v = target
    return x
  })
}

/** Jiles and Atherton (1986), with the Langevin function as the anhysteretic curve. */
function jilesAtherton(vary) {
  const [shape, pinning, reversible, coupling] = [0.15 * vary(), 0.2 * vary(), 0.15 * vary(), 0.05]
  return alongDrive((field, m, direction) => {
    const x = (field + coupling * m) / shape
    const isSmall = Math.abs(x) < 1e-3
    const gap = (isSmall ? x / 3 : 1 / Math.tanh(x) - 1 / x) - m
    const steepness = (reversible * (isSmall ? 1 / 3 : 1 / x ** 2 - 1 / Math.sinh(x) ** 2)) / shape
    const pinned = direction * gap > 0 ? gap / (direction * pinning - (coupling * gap) / (1 - reversible)) : 0
    return (pinned + steepness) / (1 - coupling * steepness)
  })
}

/** Bouc (1967) and Wen (1976). */
function boucWen(vary) {
  const [share, beta, gamma] = [0.6 * vary(), 2 * vary(), vary()]
  const follow = alongDrive((_, z, direction) => 1 - beta * direction * z - gamma * Math.abs(z))
  return (drive) => follow(drive).map((z, k) => drive[k] - share * z)
}

function abruptSwitch(vary) {
  const [low, high, steepness] = [-0.45 * vary(), 0.5 * vary(), 1.5 * vary()]
  return (drive) => {
    let isOn = false
    return drive.map((v) => {
      isOn = v > high || (isOn && v >= low)
      return (isOn ? 1 : 0.2) * Math.sinh(steepness * v)
    })
  }
}

/** Its conductance grows under a positive drive, and always decays. The rates are for one row. */
function memristor(vary) {
  const [growth, decay, steepness] = [0.03 * vary(), 0.02 * vary(), 1.5 * vary()]
  return (drive) => {
    let x = 0
    return drive.map((v) => {
      const rising = growth * Math.log1p(Math.exp(6 * (v - 0.3)))
      x += (rising / (rising + decay) - x) * -Math.expm1(-rising - decay)
      return (0.15 + x) * Math.sinh(steepness * v)
    })
  }
}

function noHysteresis(vary) {
  const steepness = 2 * vary()
  return (drive) => drive.map((v) => Math.tanh(steepness * v))
}

export const devices = {
  preisach,
  'jiles-atherton': jilesAtherton,
  'bouc-wen': boucWen,
  switch: abruptSwitch,
  memristor,
  'no-hysteresis': noHysteresis,
}
