// Processes are watched through /proc, so on Linux only.
import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, onTestFinished, vi } from 'vitest'
import { PATIENTLY } from './hyslab'

/** Its one unit, 10,000 solves of the largest size, takes hours. */
export const slowUnitStudy = {
  task: { kind: 'capacity' },
  input: { maskLength: 3000 },
  realisations: 1,
  sweep: [{ parameter: 'device.a1', from: 0.1, to: 1, steps: 10_000 }],
}

/** Numbers from 0 to 1, the same in every run. */
export function seededShares(count: number): number[] {
  return fc.sample(fc.noBias(fc.nat(1000)), { seed: 8, numRuns: count }).map((drawn) => drawn / 1000)
}

function statusOf(pid: number) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ')
    return fields[0] === 'Z' ? undefined : { parent: Number(fields[1]), ticks: Number(fields[11]) }
  } catch {
    return undefined
  }
}

export function descendantsOf(pid: number): number[] {
  const parents = readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .map((child) => ({ child, parent: statusOf(child)?.parent }))
  const under = (ancestor: number): number[] =>
    parents.filter(({ parent }) => parent === ancestor).flatMap(({ child }) => [child, ...under(child)])
  return under(pid)
}

/** Waits for a worker that has used more processor time than starting takes. */
export function busyWorkerOf(pid: number): Promise<number> {
  const isBusyWorker = (other: number) =>
    (statusOf(other)?.ticks ?? 0) > 150 &&
    /worker\.js|NodeService/.test(readFileSync(`/proc/${other}/cmdline`, 'utf8'))
  return vi.waitUntil(() => descendantsOf(pid).find(isBusyWorker), { ...PATIENTLY, interval: 200 })
}

export async function expectToEnd(pids: number[]): Promise<void> {
  const living = () => pids.filter(statusOf)
  onTestFinished(() => living().forEach((pid) => process.kill(pid, 'SIGKILL')))
  await vi.waitFor(() => expect(living()).toEqual([]), PATIENTLY)
}
