import type { Errands } from '../errands/errands'
import { errorOf, type FromWorker, type StartWorker, type WorkerProcess } from './protocol'

type Answer<N extends keyof Errands> = Promise<Awaited<ReturnType<Errands[N]>>>

/** One worker for errands, apart from the pool so that it answers during a run. It starts on first use. */
export class SideWorker {
  private process?: WorkerProcess
  private waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = []

  constructor(private readonly startWorker: StartWorker) {}

  ask<N extends keyof Errands>(name: N, ...args: Parameters<Errands[N]>): Answer<N> {
    return new Promise<unknown>((resolve, reject) => {
      this.process ??= this.start()
      this.process.send({ type: 'errand', name, args })
      this.waiting.push({ resolve, reject })
    }) as Answer<N>
  }

  close(): void {
    this.end('The application is closing.')
  }

  private start(): WorkerProcess {
    const process = this.startWorker({
      onMessage: (message) => process === this.process && this.receive(message),
      onExit: (cause) =>
        process === this.process &&
        this.end(`A worker stopped (${cause}). Try again, with less data if it recurs.`),
    })
    return process
  }

  private receive(message: FromWorker): void {
    const asker = this.waiting.shift()
    if (message.type === 'failure') asker?.reject(errorOf(message))
    else if (message.type === 'answer') asker?.resolve(message.value)
  }

  private end(reason: string): void {
    this.process?.kill()
    this.process = undefined
    for (const { reject } of this.waiting.splice(0)) reject(new Error(reason))
  }
}
