import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { busyWorkerOf, descendantsOf, expectToEnd, seededShares, slowUnitStudy } from '../main/crash-tools'
import { PATIENTLY, Sandbox } from '../main/hyslab'
import { requireElectron, root, sandboxArgs } from './requirements'

/** A project with one run, which the app takes up as it opens. */
async function interruptedProject(study: object): Promise<Sandbox> {
  const box = new Sandbox()
  await box.succeed('slurm', box.write('study.json', study), '--project=project', '--jobs=1', '--dry-run')
  box.write(join(box.runOf('project'), 'run.json'), { ...box.record('project'), state: 'interrupted' })
  return box
}

function openApp(electron: string, box: Sandbox) {
  const args = [...sandboxArgs, `--user-data-dir=${box.path('user-data')}`, root, box.path('project')]
  const app = spawn(electron, args, { stdio: 'ignore' })
  onTestFinished(() => void app.kill('SIGKILL'))
  return {
    pid: app.pid!,
    async kill() {
      const family = descendantsOf(app.pid!)
      app.kill('SIGKILL')
      await once(app, 'exit')
      await expectToEnd(family)
    },
  }
}

describe.runIf(process.platform === 'linux')('the app, killed', () => {
  test('at seeded moments, ends with the bytes of an unbroken run', async (context) => {
    const electron = requireElectron(context)
    const box = await interruptedProject({
      task: { kind: 'capacity' },
      device: { thresholdNoise: 0.1 },
      realisations: 120,
    })
    let saved = 0
    for (const share of seededShares(3)) {
      const app = openApp(electron, box)
      const hasGoneOn = () =>
        box.record('project').state === 'finished' || box.chunks('project').length > saved
      await vi.waitFor(() => expect(hasGoneOn()).toBe(true), PATIENTLY)
      await sleep(share * 300)
      await app.kill()
      if (box.record('project').state !== 'finished') saved = box.chunks('project').length
    }
    expect(saved).toBeGreaterThan(0)
    await Promise.all([
      box.succeed('resume', 'project'),
      box.succeed('run', 'study.json', '--project', 'whole'),
    ])
    expect(box.read(box.runOf('project'), 'scores.npy')).toEqual(box.read(box.runOf('whole'), 'scores.npy'))
  })

  test('leaves no worker behind that is deep in a unit', async (context) => {
    const app = openApp(requireElectron(context), await interruptedProject(slowUnitStudy))
    await busyWorkerOf(app.pid)
    await app.kill()
  })
})
