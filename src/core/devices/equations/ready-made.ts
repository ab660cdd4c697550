import type { Equations } from './translate'

const NEXT_BRANCH = 'V > high ? 1 : V < low ? 0 : s'

/** Both solve their relaxation exactly for a drive that is held, and so are right at any dt. */
export const readyEquations: Record<string, { label: string; equations: Equations }> = {
  'volatile-memristor': {
    label: 'Volatile memristor',
    equations: {
      parameters: { tau: 30, vRate: 1, vSet: 0.5, g: 1, off: 0.1, alpha: 0.5, beta: 0.5 },
      state: { x: 0 },
      update: { x: 'x + (1 - exp(-dt / tau * (1 + (V / vRate)^4))) * ((V > vSet ? 1 : 0) - x)' },
      response: 'g * (x + off) * (exp(alpha * V) - exp(-beta * V))',
    },
  },
  'slow-switch': {
    label: "The paper's switch, with a switching time",
    equations: {
      parameters: { tau: 1, high: 1, low: -1, a1: 0.6, b1: 0.1, a2: 0.5, b2: 0 },
      state: { s: 1, x: 1 },
      update: { s: NEXT_BRANCH, x: `x + (1 - exp(-dt / tau)) * ((${NEXT_BRANCH}) - x)` },
      response: 'x * (a1 * V + b1) + (1 - x) * (a2 * V + b2)',
    },
  },
}
