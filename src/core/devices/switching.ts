// What all devices with two branches share.
import { choiceSetting, numberSetting, type Problem, type Range, type SettingWords } from '../base'
import { branchKernel } from '../base/kernels/device-layouts'
import type { Branch, Branches, DeviceModel, DeviceState, Loop, Switching, Thresholds } from './device-model'

export const thresholdNoiseSetting = numberSetting(0, {
  label: 'Threshold noise',
  symbol: 'β',
  help: 'Standard deviation of a shift of both thresholds, drawn at each mask step.',
  min: 0,
})

export const switchingSettings = {
  thresholdLow: numberSetting(-1, { label: 'Low threshold', help: 'Below it the device is on branch 2.' }),
  thresholdHigh: numberSetting(1, { label: 'High threshold', help: 'Above it the device is on branch 1.' }),
  thresholdNoise: thresholdNoiseSetting,
  initialBranch: choiceSetting([1, 2], { label: 'Initial branch', help: 'Where the device starts.' }),
}

export function findThresholdProblems({ thresholdLow, thresholdHigh }: Thresholds): Problem[] {
  const message = `The low threshold ${thresholdLow} is above the high threshold ${thresholdHigh}. Lower it, or raise device.thresholdHigh.`
  return thresholdLow > thresholdHigh ? [{ path: 'device.thresholdLow', message }] : []
}

/** The branch after seeing the drive `v`. Between the thresholds, and exactly on them, the device stays. */
export function nextBranch(branch: Branch, v: number, low: number, high: number): Branch {
  if (v > high) return 1
  if (v < low) return 2
  return branch
}

/** The loop of a device whose switches all lie within `opening`. Above it each is on branch 1. */
export function switchedLoop(opening: Range, startOn: (branch: Branch) => DeviceState): Loop {
  return { opening, startSaturated: (side) => startOn(side === 'high' ? 1 : 2) }
}

/** A device that switches between two curves, and answers from the one that it is on afterwards. */
export function branchModel(
  switching: Switching,
  respond: Branches['respond'],
  packCurves?: Branches['packCurves'],
) {
  const { thresholdLow, thresholdHigh, thresholdNoise, initialBranch } = switching
  function startOn(initial: Branch): DeviceState {
    let state = initial
    return {
      advance(drives, responses, first, end, noise) {
        let branch = state
        for (let j = first; j < end; j++) {
          // To move both thresholds up is to move the drive down.
          branch = nextBranch(branch, drives[j] - noise[j], thresholdLow, thresholdHigh)
          responses[j] = respond(branch, drives[j])
        }
        state = branch
      },
    }
  }
  return {
    start: () => startOn(initialBranch),
    kernel:
      packCurves && (() => branchKernel([thresholdLow, thresholdHigh], packCurves(), initialBranch === 1)),
    stepNanoseconds: packCurves ? 3 : 25,
    noise: thresholdNoise,
    loop: switchedLoop([thresholdLow, thresholdHigh], startOn),
    branches: { thresholdLow, thresholdHigh, thresholdNoise, initialBranch, respond, packCurves },
  } satisfies DeviceModel
}

export function describeThresholdNoise({ isUsed, equation }: SettingWords): string[] {
  const sentence = `At each mask step all thresholds were shifted by one draw of Gaussian noise, with standard deviation ${equation('device.thresholdNoise')}.`
  return isUsed('device.thresholdNoise') ? [sentence] : []
}

export function describeSwitching(words: SettingWords): string[] {
  const { value, isSwept } = words
  const start = isSwept('device.initialBranch')
    ? ''
    : ` It started on branch ${value('device.initialBranch')}.`
  return [
    `The device moved to branch 1 when $V$ rose above ${value('device.thresholdHigh')}, and to branch 2 when $V$ fell below ${value('device.thresholdLow')}.${start}`,
    ...describeThresholdNoise(words),
  ]
}
