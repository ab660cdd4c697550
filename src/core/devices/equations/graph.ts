// One step of a device as elementary operations, each of which is one WebAssembly instruction on a pair of values.

/** What a value depends on, and so how often it is computed. */
export const stages = { settings: 0, drive: 1, oldState: 2, newState: 3 }

export type Instruction =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'neg'
  | 'abs'
  | 'sqrt'
  | 'floor'
  | 'ceil'
  | 'min'
  | 'max'
  | 'pmin'
  | 'pmax'
  | 'eq'
  | 'ne'
  | 'lt'
  | 'gt'
  | 'le'
  | 'ge'
  | 'and'
  | 'or'
  | 'not'
  | 'bitselect'
  | 'toExponent'

/** The accelerator applies these to a whole chunk of steps at once, in the order of src/native/exponentials.h. */
export const WIDE_FUNCTIONS = ['exp', 'tanh'] as const
export type WideFunction = (typeof WIDE_FUNCTIONS)[number]

/** Where a value comes from: a place in the list of numbers, a step's drive or duration, a state variable, or a solver's slot. */
export type Source = 'number' | 'drive' | 'duration' | 'oldState' | 'newState' | 'slot'

export interface Value {
  /** Its place in the graph, which is after those of its operands. */
  id: number
  stage: number
  /** `call` stands for one of the graph's `calls`. */
  operation: Instruction | WideFunction | Source | 'call'
  operands: Value[]
  /** Of the number, the state variable, the slot or the call. */
  index: number
}

export type Operand = Value | number
export type ScalarFunction = (a: number, b: number) => number

export class Graph {
  readonly values: Value[] = []
  /** Those that the expressions hold. They follow the settings in the list of numbers. */
  readonly literals: number[] = []
  readonly calls: ScalarFunction[] = []
  private readonly known = new Map<string, Value>()

  constructor(
    readonly settingCount: number,
    readonly hasWideFunctions = false,
  ) {}

  get numberCount(): number {
    return this.settingCount + this.literals.length
  }

  source(source: Source, index = 0): Value {
    const stage = { ...stages, number: stages.settings, duration: stages.drive, slot: stages.oldState }[
      source
    ]
    return this.keep(source, [], index, stage)
  }

  apply(instruction: Instruction | WideFunction, ...operands: Operand[]): Value {
    return this.keep(instruction, operands.map(this.toValue))
  }

  call(compute: ScalarFunction, a: Operand, b = a): Value {
    return this.keep('call', [a, b].map(this.toValue), placeIn(this.calls, compute))
  }

  readonly toValue = (operand: Operand): Value =>
    typeof operand === 'number'
      ? this.source('number', this.settingCount + placeIn(this.literals, operand))
      : operand

  /** What is written twice is computed once. */
  private keep(
    operation: Value['operation'],
    operands: Value[],
    index = 0,
    stage = Math.max(...operands.map((operand) => operand.stage)),
  ): Value {
    const key = [operation, index, ...operands.map(({ id }) => id)].join()
    if (!this.known.has(key)) {
      this.known.set(key, { id: this.values.length, stage, operation, operands, index })
      this.values.push(this.known.get(key)!)
    }
    return this.known.get(key)!
  }
}

export function arithmeticOf(graph: Graph) {
  const of = (instruction: Instruction) => (a: Operand, b: Operand) => graph.apply(instruction, a, b)
  const abs = (a: Operand) => graph.apply('abs', a)
  return {
    add: of('add'),
    sub: of('sub'),
    mul: of('mul'),
    div: of('div'),
    min: of('min'),
    max: of('max'),
    abs,
  }
}

function placeIn<T>(list: T[], item: T): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1
}
