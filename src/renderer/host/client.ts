import { decode } from '@msgpack/msgpack'
import type { AppEvent, Method, Reply, Request, Results, Session } from '../../core/api'
import { InputError, limits } from '../../core/base'
import { httpTransport } from './http-transport'

const transport = window.hyslab ?? httpTransport

/** Tells this page's edits from those of another tab. */
export const pageId = crypto.randomUUID()

/** Vue's proxies cannot cross Electron's context bridge. A request with bytes is flat, and holds none. */
function withoutProxies<R extends object>(request: R): R {
  return 'bytes' in request ? request : (JSON.parse(JSON.stringify(request)) as R)
}

function valueOf<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value
  throw reply.problems.length > 0 ? new InputError(reply.problems) : new Error(reply.message)
}

/** Cancelling costs a worker its start-up, and a drag its intermediate answers, so a quick call is left to finish. */
const PATIENCE_MS = 1000

/** Asks the host, and throws if it refuses. Aborting `signal` cancels a slow call, which then throws too. */
export async function call<M extends Method>(
  method: M,
  request: Request<M>,
  signal?: AbortSignal,
): Promise<Results[M]> {
  const callId = signal && crypto.randomUUID()
  const cancel = () => callId && void call('cancelCall', { cancelledId: callId })
  const timer =
    signal &&
    setTimeout(() => (signal.aborted ? cancel() : signal.addEventListener('abort', cancel)), PATIENCE_MS)
  try {
    return valueOf(
      decode(await transport.call(method, withoutProxies({ ...request, callId, pageId }))) as Reply<
        Results[M]
      >,
    )
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', cancel)
  }
}

const underWay = new Map<string, Promise<unknown>>()

/** For a call that adds or starts something. While it is under way, asking again gives the same answer. */
export function callOnce<M extends Method>(method: M, request: Request<M>): Promise<Results[M]> {
  const key = JSON.stringify([method, request])
  if (!underWay.has(key))
    underWay.set(
      key,
      call(method, request).finally(() => underWay.delete(key)),
    )
  return underWay.get(key) as Promise<Results[M]>
}

export async function openDropped(file: File): Promise<Session> {
  if (transport.openDropped) return valueOf(await transport.openDropped(file))
  throw new InputError('The browser has one fixed project. Drop a study or a data file instead.')
}

export async function readUpload(file: File): Promise<{ name: string; bytes: Uint8Array<ArrayBuffer> }> {
  if (file.size > limits.fileBytes)
    throw new InputError(
      `${file.name} is over the limit of ${limits.fileBytes / 2 ** 20} MB. Keep only the part you need.`,
    )
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
}

/** Gives the name by which a study reads the file. */
export async function copyIntoProject(file: File): Promise<string> {
  const reply = await transport.importFromDisk?.(file)
  return reply ? valueOf(reply) : (await call('importData', await readUpload(file))).file
}

export function subscribe(listener: (event: AppEvent) => void): () => void {
  return transport.subscribe(listener)
}
