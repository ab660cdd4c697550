import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import { z } from 'zod'
import { preferencesSchema } from '../../core/api'
import { explain } from '../failure'
import { readJson, writeJson } from '../files'

const stateSchema = z.object({
  preferences: preferencesSchema.catch({}),
  window: z.object({ width: z.int(), height: z.int(), isMaximized: z.boolean() }).optional().catch(undefined),
  recent: z.array(z.object({ folder: z.string(), openedAt: z.string() })).catch([]),
  /** Where the last file dialog ended. */
  lastFolder: z.string().optional().catch(undefined),
  /** The projects to reopen at the next start. */
  open: z.array(z.string()).catch([]),
})

type AppState = z.output<typeof stateSchema>

const stateFile = () => join(app.getPath('userData'), 'state.json')
let state: AppState | undefined

/** What the app remembers between starts. None of it is a result, so a damaged file is only forgotten. */
export function appState(): AppState {
  try {
    return (state ??= stateSchema.parse(existsSync(stateFile()) ? readJson(stateFile()) : {}))
  } catch {
    return (state = stateSchema.parse({}))
  }
}

export function remember(changes: Partial<AppState>): void {
  state = { ...appState(), ...changes }
  try {
    mkdirSync(app.getPath('userData'), { recursive: true })
    writeJson(stateFile(), state)
  } catch (error) {
    console.error(`The app's settings were not saved: ${explain(error).message}`)
  }
}
