// What all devices with two branches share.
import { choiceSetting, numberSetting } from '../study/setting'
import type { Branch, Element, Loop, Model, Switching } from './device-kind'

export const noiseAndStart = {
  thresholdNoise: numberSetting(0, {
    label: 'Threshold noise',
    symbol: 'β',
    help: 'Standard deviation of a shift of both thresholds, drawn at each mask step.',
    min: 0,
  }),
  initialBranch: choiceSetting([1, 2], { label: 'Initial branch', help: 'Where the device starts.' }),
}

export const switchingSettings = {
  thresholdLow: numberSetting(-1, { label: 'Low threshold', help: 'Below it the device is on branch 2.' }),
  thresholdHigh: numberSetting(1, { label: 'High threshold', help: 'Above it the device is on branch 1.' }),
  ...noiseAndStart,
}

/** The branch after seeing the drive `v`. Between the thresholds, and exactly on them, the device stays. */
export function nextBranch(branch: Branch, v: number, low: number, high: number): Branch {
  if (v > high) return 1
  if (v < low) return 2
  return branch
}

export function loopAround(switching: Switching, respond: Loop['respond']): Loop {
  const { thresholdLow, thresholdHigh, thresholdNoise, initialBranch } = switching
  const margin = (thresholdHigh - thresholdLow) / 2 || 1
  const range: Loop['range'] = [thresholdLow - margin, thresholdHigh + margin]
  const names = { drive: 'Drive V', response: 'Response I' }
  return { thresholdLow, thresholdHigh, thresholdNoise, initialBranch, respond, range, names }
}

export function twoStateModel(loop: Loop): Model {
  const { thresholdLow, thresholdHigh, respond } = loop
  return {
    loop,
    start: (initial) => {
      let state = initial
      return (drives, shifts, out, first, end) => {
        let branch = state
        for (let j = first; j < end; j++) {
          branch = nextBranch(branch, drives[j], thresholdLow + shifts[j], thresholdHigh + shifts[j])
          out[j] = respond(branch, drives[j])
        }
        state = branch
      }
    },
  }
}

/** The response to a single step. */
export function answerOf(element: Element, v: number, shift = 0): number {
  const out = new Float64Array(1)
  element(Float64Array.of(v), Float64Array.of(shift), out, 0, 1)
  return out[0]
}
