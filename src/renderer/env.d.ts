import type { Transport } from '../core/api'

declare global {
  interface Window {
    /** Set by Electron's preload script, and absent in a browser. */
    hyslab?: Transport
  }
}
