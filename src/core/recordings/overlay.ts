import { counting } from '../base'
import { readResponses } from '../devices/recorded-responses'
import { timingOf } from '../devices/recorded-settings'
import { rowFrom, rowOfStep } from '../devices/timing'
import type { Recording } from './recording'

/** One end of a recording, against the row from 0. */
export interface OverlayPart {
  /** The corners of the drive's steps. */
  drive: [row: number, value: number][]
  response: [row: number, value: number][]
}

/** The drive, where the timing puts it, and a response, at the start of the drive and at its end. */
export interface Overlay {
  column: string
  /** A state matrix is held against the first input, since its rows are whole samples. */
  isOfInput: boolean
  parts: [start: OverlayPart, end: OverlayPart]
}

const STEPS_SHOWN = 24
const SAMPLES_SHOWN = 6
const STEPS_BEYOND = 4
const MOST_ROWS = 1000

export function overlayRecording({ use: { device }, table, given, steps }: Recording): Overlay {
  const readings = device.layout === 'states' ? (device.readingsPerSample ?? 1) : 1
  const shown = Math.max(STEPS_SHOWN, SAMPLES_SHOWN * readings)
  const [timing, [values]] = [timingOf(device), readResponses(device, table)]
  const isOfInput = device.layout === 'states'
  const waveform = isOfInput ? given.inputs[0] : given.drive
  const rowOf = (step: number) => rowOfStep(timing, step, steps)
  const part = (first: number, end: number): OverlayPart => {
    const [from, to] = [Math.max(0, rowFrom(rowOf(first))), Math.min(values.length, rowFrom(rowOf(end)))]
    const stride = Math.ceil((to - from) / MOST_ROWS)
    return {
      drive: counting(Math.max(0, first), Math.min(steps, end) - 1).flatMap((step): OverlayPart['drive'] => [
        [rowOf(step), waveform[Math.floor(step / readings)]],
        [rowOf(step + 1), waveform[Math.floor(step / readings)]],
      ]),
      response: counting(0, Math.ceil((to - from) / stride) - 1).map((i) => [
        from + i * stride + 0.5,
        values[from + i * stride],
      ]),
    }
  }
  const firstRecorded = Math.max(0, Math.ceil(-timing.start / timing.rowsPerStep))
  return {
    column: String(device.responses?.[0]),
    isOfInput,
    parts: [
      part(firstRecorded - STEPS_BEYOND, firstRecorded + shown),
      part(steps - shown, steps + STEPS_BEYOND),
    ],
  }
}
