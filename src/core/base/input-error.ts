/** One mistake in a user's input. `path` is the study key at fault, or '' for none in particular. */
export interface Problem {
  path: string
  /** The cause and the fix, as a sentence that does not repeat the path. */
  message: string
}

/** A mistake the user can mend. Hosts show its message and never a stack trace. */
export class InputError extends Error {
  readonly problems: Problem[]

  constructor(cause: string | Problem[]) {
    const problems = typeof cause === 'string' ? [{ path: '', message: cause }] : cause
    super(problems.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('\n'))
    this.name = 'InputError'
    this.problems = problems
  }
}

export function refuse(path: string, message: string): never {
  throw new InputError([{ path, message }])
}

/** Nothing if the work throws an InputError. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** Values have grown without bound, or are no numbers. In a sweep, that costs only the point at which it happens. */
export class Divergence extends InputError {}

export function diverge(path: string, message: string): never {
  throw new Divergence([{ path, message }])
}
