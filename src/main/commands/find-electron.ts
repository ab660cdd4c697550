// Electron's program is downloaded on first use. Where it cannot be had, the user is told why.
import { execFile } from 'node:child_process'
import { release } from 'node:os'
import { promisify } from 'node:util'
import { tell } from './tell'

const DOWNLOAD_LIMIT_MINUTES = 10
/** The kernel of macOS 13. */
const OLDEST_DARWIN = 22

/**
 * Installs Electron if need be, and prints its path as the installer exits. The installer reports any trouble with
 * the network as "fetch failed", so its `fetch` is made to throw the cause.
 */
const INSTALL = `
  const plainFetch = fetch
  globalThis.fetch = (...request) => plainFetch(...request).catch((error) => {
    while (error.cause instanceof Error || error.errors?.[0]) error = error.errors?.[0] ?? error.cause
    throw error
  })
  process.once('exit', (code) => code || require('node:fs').writeSync(1, '\\n' + require('electron')))
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH) require('electron/install.js')
`

const PROXY_ADVICE = 'Behind a proxy, set HTTPS_PROXY to its address and ELECTRON_GET_USE_PROXY to true.'

const thisSystem = {
  platform: process.platform,
  arch: process.arch,
  release: release(),
  node: process.versions.node,
}

/** Why Electron cannot work on a system, and the remedy. Nothing if it can. */
export function findUnmetNeed({ platform, arch, release, node } = thisSystem): string | undefined {
  const [major, minor] = node.split('.').map(Number)
  if (!['x64', 'arm64'].includes(arch))
    return `The window needs a 64-bit Node for x64 or arm64, and this one is for ${arch}.`
  if (platform === 'darwin' && parseInt(release) < OLDEST_DARWIN) return 'The window needs macOS 13 or later.'
  if (!(major === 20 ? minor >= 19 : major === 22 ? minor >= 12 : major > 22))
    return `Electron's installer does not work on Node ${node}. Get 22.12 or later from nodejs.org.`
  return undefined
}

/** The path of Electron's program for the app in `folder`, or why there is none. */
export async function findElectron(folder: string): Promise<{ path: string } | { obstacle: string }> {
  const unmet = process.env.ELECTRON_OVERRIDE_DIST_PATH ? undefined : findUnmetNeed()
  if (unmet) return { obstacle: unmet }
  const notice = setTimeout(() => process.stderr.isTTY && tell('Downloading Electron, once only…'), 3000)
  try {
    // The installer is noisy, so it runs in a child.
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', INSTALL], {
      cwd: folder,
      timeout: DOWNLOAD_LIMIT_MINUTES * 60_000,
    })
    return { path: stdout.trim().split('\n').at(-1)! }
  } catch (error) {
    const { killed, stderr = '', code } = error as { killed?: boolean; stderr?: string; code?: unknown }
    const cause = killed
      ? `it took over ${DOWNLOAD_LIMIT_MINUTES} minutes`
      : (/^[\w ]*(?:Error|Exception)\b.*?: (.+)/m.exec(stderr)?.[1].trim() ??
        `the installer ended with ${code}`)
    return { obstacle: `Electron could not be downloaded (${cause}). ${PROXY_ADVICE}` }
  } finally {
    clearTimeout(notice)
  }
}
