const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  )
/** TeX has no command for the capitals that look like Latin ones. */
const CAPITALS = 'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'.split(' ')

const greekLetter = (name: string) =>
  String.fromCharCode('α'.charCodeAt(0) + GREEK.indexOf(name.toLowerCase()))

/** The character for each TeX command that labels understand. Of two for one character, LaTeX text gets the first. */
export const texSymbols = new Map([
  ...GREEK.filter((name) => name !== 'omicron').map((name) => [name, greekLetter(name)] as const),
  ...CAPITALS.map((name) => [name, greekLetter(name).toUpperCase()] as const),
  ...Object.entries({
    varepsilon: 'ε',
    varphi: 'φ',
    vartheta: 'ϑ',
    ell: 'ℓ',
    hbar: 'ℏ',
    times: '×',
    cdot: '·',
    pm: '±',
    approx: '≈',
    sim: '∼',
    neq: '≠',
    leq: '≤',
    geq: '≥',
    le: '≤',
    ge: '≥',
    infty: '∞',
    partial: '∂',
    sum: '∑',
    langle: '⟨',
    rangle: '⟩',
    to: '→',
    leftarrow: '←',
    prime: '′',
    circ: '∘',
    ldots: '…',
  }),
])
