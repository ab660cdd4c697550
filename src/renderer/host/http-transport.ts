import { encode } from '@msgpack/msgpack'
import type { AppEvent, Method, Request, Transport } from '../../core/api'

/** Browsers refuse to keep larger requests alive past the page. */
const KEEPALIVE_BYTES = 60_000
const MSGPACK = 'application/msgpack'

async function call<M extends Method>(method: M, request: Request<M>): Promise<Uint8Array> {
  const body = encode(request, { ignoreUndefined: true }).slice()
  const response = await fetch(`api/${method}`, {
    method: 'POST',
    headers: { 'Content-Type': MSGPACK },
    body,
    keepalive: method === 'saveStudy' && body.length < KEEPALIVE_BYTES,
  }).catch(() => {
    throw new Error('The server does not answer. Start "hyslab serve" again and open the address it prints.')
  })
  if (!response.ok)
    throw new Error(`The server refused the request (${response.status}). ${await response.text()}`)
  return new Uint8Array(await response.arrayBuffer())
}

/** Talks to `hyslab serve`. Addresses are relative, so they keep the token in the page's own. */
export const httpTransport: Transport = {
  call,
  subscribe(listener) {
    const events = new EventSource('events')
    events.onmessage = ({ data }: MessageEvent<string>) => listener(JSON.parse(data) as AppEvent)
    return () => events.close()
  },
}
