// What all devices with two branches share.
import { choiceSetting, numberSetting } from '../study/setting'
import type { Branch, Loop, Model, Switching } from './device-kind'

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
    start: (branch) => (v, shift) =>
      respond((branch = nextBranch(branch, v, thresholdLow + shift, thresholdHigh + shift)), v),
  }
}
