import { encode } from '@msgpack/msgpack'
import type { AppEvent, Method, Request, Transport } from '../../core/api'

/** These must outlive a closing page. A browser allows that for 64 kB in all, and a study takes two calls. */
const SAVES: Method[] = ['saveStudy', 'keepDraft', 'saveFigure']
const KEEPALIVE_BYTES = 30_000
const MSGPACK = 'application/msgpack'

export const NO_ANSWER =
  'The server does not answer. Start "hyslab serve" again and open the address it prints.'

async function call<M extends Method>(method: M, request: Request<M>): Promise<Uint8Array> {
  const body = encode(request, { ignoreUndefined: true }).slice()
  const response = await fetch(`api/${method}`, {
    method: 'POST',
    headers: { 'Content-Type': MSGPACK },
    body,
    keepalive: SAVES.includes(method) && body.length < KEEPALIVE_BYTES,
  }).catch(() => {
    throw new Error(NO_ANSWER)
  })
  if (!response.ok)
    throw new Error(`The server refused the request (${response.status}). ${await response.text()}`)
  return new Uint8Array(await response.arrayBuffer())
}

const listeners = new Set<(event: AppEvent) => void>()
/** One for all listeners, since a browser opens only six connections to a server, over all its tabs. */
let events: EventSource | undefined

function openEvents(): EventSource {
  const tell = (event: AppEvent) => listeners.forEach((listener) => listener(event))
  return Object.assign(new EventSource('events'), {
    onmessage: ({ data }: MessageEvent<string>) => tell(JSON.parse(data) as AppEvent),
    onopen: () => tell({ type: 'connection', isLost: false }),
    onerror: () => tell({ type: 'connection', isLost: true }),
  })
}

/** Talks to `hyslab serve`. Addresses are relative, so they keep the token in the page's own. */
export const httpTransport: Transport = {
  call,
  subscribe(listener) {
    events ??= openEvents()
    listeners.add(listener)
    return () => void listeners.delete(listener)
  },
}
