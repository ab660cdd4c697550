import type { AppEvent, Method, Request, Results } from '../../core/api'
import { InputError } from '../../core/input-error'
import { httpTransport } from './http-transport'

const transport = window.hyslab ?? httpTransport

/** Vue's proxies cannot cross Electron's context bridge, and only a draft is deep enough to hold one. */
function withoutProxies<R extends object>(request: R): R {
  return 'draft' in request ? (JSON.parse(JSON.stringify(request)) as R) : request
}

/** Asks the host, and throws if it refuses. */
export async function call<M extends Method>(method: M, request: Request<M>): Promise<Results[M]> {
  const reply = await transport.call(method, withoutProxies(request))
  if (reply.ok) return reply.value
  throw reply.problems.length > 0 ? new InputError(reply.problems) : new Error(reply.message)
}

export function subscribe(listener: (event: AppEvent) => void): () => void {
  return transport.subscribe(listener)
}
