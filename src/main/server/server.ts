import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { decode, encode } from '@msgpack/msgpack'
import sirv from 'sirv'
import type { Preferences } from '../../core/api'
import { InputError, limits } from '../../core/base'
import { type ApiHandler, createApiHandler } from '../api-handler'
import { CONTENT_POLICY } from '../content-policy'
import { errorCode } from '../failure'
import type { AppService } from '../service'
import { Downloads } from './downloads'

const LOOPBACK = '127.0.0.1'
const LARGEST_BODY = limits.fileBytes + 2 ** 20

const HEADERS = {
  'Content-Security-Policy': CONTENT_POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  // The address holds the token. `no-referrer` would also blank the Origin of our own requests.
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
}

interface RunningServer {
  url: string
  close(): void
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
}

/** Keeps out other web pages, rebound DNS names included. Any port will do, since an SSH tunnel may change it. */
function isFromOwnPage({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`)
  )
}

function startsWithSecret(url: string, secret: string): boolean {
  const start = Buffer.from(url).subarray(0, secret.length)
  return start.length === secret.length && timingSafeEqual(start, Buffer.from(secret))
}

async function answerCall(
  handle: ApiHandler,
  method: string,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const parts: Buffer[] = []
  let size = 0
  for await (const part of request as AsyncIterable<Buffer>) {
    size += part.length
    if (size <= LARGEST_BODY) parts.push(part)
  }
  if (size > LARGEST_BODY) return refuse(response, 413, 'The request is too large. Use a smaller data file.')
  const reply = await handle(method, decode(Buffer.concat(parts)))
  response
    .writeHead(200, { 'Content-Type': 'application/msgpack' })
    .end(encode(reply, { ignoreUndefined: true }))
}

function streamEvents(service: AppService, response: ServerResponse): void {
  response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(': open\n\n')
  const unsubscribe = service.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`))
  response.on('close', unsubscribe)
}

/** Serves the interface in `pages` to this machine only. Port 0 means any free one. */
export async function startServer(service: AppService, pages: string, port: number): Promise<RunningServer> {
  const prefix = `/${randomBytes(24).toString('hex')}`
  const preferences: Preferences = {}
  const downloads = new Downloads()
  const handle = createApiHandler(service, {
    offerDownload: (file) => downloads.offer(file),
    preferences: () => preferences,
    setPreferences: (changes) => Object.assign(preferences, changes),
  })
  // sirv lists the folder once, so no request's path ever reaches the file system.
  const servePage = sirv(pages)

  function answer(request: IncomingMessage, response: ServerResponse): void {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value)
    const { url = '', method } = request
    if (!isFromOwnPage(request) || !startsWithSecret(url, prefix))
      return refuse(response, 403, 'Open the full address that "hyslab serve" printed.')
    const route = url.slice(prefix.length)
    if (!route.startsWith('/')) return void response.writeHead(302, { Location: `${prefix}/` }).end()
    if (method === 'POST' && route.startsWith('/api/'))
      return void answerCall(handle, route.slice('/api/'.length), request, response).catch(() =>
        refuse(response, 400, 'The body must be MessagePack.'),
      )
    if (method !== 'GET' && method !== 'HEAD') return refuse(response, 405, 'Only calls may be posted.')
    if (route === '/events') return streamEvents(service, response)
    if (downloads.send(route, response)) return
    request.url = route
    // The pages are small, and sirv throws on a range that it cannot serve.
    delete request.headers.range
    servePage(request, response, () => refuse(response, 404, 'There is no such page.'))
  }
  // No request, however odd, may end the server and with it the runs.
  const server = createServer((request, response) => {
    try {
      answer(request, response)
    } catch {
      if (response.headersSent) response.destroy()
      else refuse(response, 400, 'The request could not be answered.')
    }
  })

  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE' && errorCode(error) !== 'EACCES') throw error
    throw new InputError(`Port ${port} is in use or reserved. Choose another, or leave out --port.`)
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${prefix}/`,
    close() {
      server.close().closeAllConnections()
      downloads.clear()
    },
  }
}
