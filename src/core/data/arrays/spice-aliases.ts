// QSPICE does not store the current through a resistor. It gives a line such as ".alias I(R1) (0.001mho*V(in,out))".
export interface Alias {
  name: string
  formula: string
}

export interface Trace {
  name: string
  values: Float64Array
  unit: string | null
}

/** A line of text becomes a whole column, so a small file could otherwise fill the memory. */
const MOST_ALIASES_PER_TRACE = 20

/** An optional factor, and then the voltage between two nodes or the name of a trace. */
const FORMULA = /^(?:([-+]?[\d.]+(?:e[-+]?\d+)?)(?:mho|ohm)?\*)?(?:v\(([^,()]+)(?:,([^,()]+))?\)|([^*]+))$/

export function computeAliases(aliases: Alias[], traces: Trace[]): { computed: Trace[]; leftOut: string[] } {
  const byName = new Map(traces.map(({ name, values }) => [name.toLowerCase(), values]))
  const ground = new Float64Array(traces[0].values.length)
  const voltageAt = (node = '0') => (node === '0' ? ground : byName.get(`v(${node})`))
  const [computed, leftOut]: [Trace[], string[]] = [[], []]
  for (const { name, formula } of aliases.filter(({ name }) => !byName.has(name.toLowerCase()))) {
    const bare = formula
      .toLowerCase()
      .replace(/\s/g, '')
      .replace(/^\((.*)\)$/, '$1')
    const [, digits = '1', from, to, other] = FORMULA.exec(bare) ?? []
    const [factor, high, low] = [Number(digits), from ? voltageAt(from) : byName.get(other), voltageAt(to)]
    if (high && low && Number.isFinite(factor) && computed.length < MOST_ALIASES_PER_TRACE * traces.length)
      computed.push({
        name,
        values: high.map((value, point) => factor * (value - low[point])),
        unit: /^i\(/i.test(name) ? 'A' : /^v\(/i.test(name) ? 'V' : null,
      })
    else leftOut.push(name)
  }
  return { computed, leftOut }
}
