import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { test } from './desktop'
import { PATIENCE_MS } from './workbench'

const patiently = { timeout: PATIENCE_MS }

test('undo acts on what is on screen, and nothing is overwritten, lost or left behind', async ({
  newStudy,
}) => {
  const { bench, project, quit, relaunch, answerDialogs } = newStudy
  await bench.fill({ 'Study name': 'Weak', 'Gain G': '0.5', Masks: '2' })
  await bench.press('Run')
  await bench.finished(2)
  await bench.see('See the warnings of "Weak"', bench.page.getByTestId('notice'))
  await bench.screenshot('doubtful-run')
  await answerDialogs(join(project, 'project.json'))
  await bench.choose('Export', 'Summary')
  await bench.see('belongs to the project')

  await bench.labelled('button', 'New study').dblclick()
  await bench.page.getByText('No results yet').waitFor()
  await bench.go('Playground')
  const threshold = () =>
    bench.page.getByRole('slider', { name: 'High threshold' }).getAttribute('aria-valuenow')
  await bench.drag('High threshold', -40, 0)
  const dragged = await threshold()
  for (const [keys, value] of [
    ['ControlOrMeta+z', '1'],
    ['ControlOrMeta+z', '1'],
    ['ControlOrMeta+Shift+z', dragged],
  ]) {
    await bench.page.keyboard.press(keys)
    await expect.poll(threshold, patiently).toBe(value)
  }
  expect([dragged === '1', await bench.studies.count()]).toEqual([false, 2])

  await bench.importFile('glance.csv', 'x\n1\n3\n2')
  await bench.see('Along the file')
  await bench.page.reload()
  await bench.see('Along the file')
  const imported = () => (existsSync(join(project, 'data')) ? readdirSync(join(project, 'data')) : [])
  expect(imported()).toHaveLength(1)
  await bench.press('Cancel')
  await expect.poll(imported, patiently).toEqual([])

  await bench.studies.nth(1).click()
  await bench.tab('History')
  await bench.tick('Runs of all studies')
  await bench.press('Restore settings as a new study')
  await expect.poll(() => bench.input('Study name').inputValue(), patiently).toBe('Weak (restored)')
  const saved = () => JSON.parse(readFileSync(join(project, 'project.json'), 'utf8')).studies
  expect(saved().map(({ draft }) => draft.input?.gain)).toEqual([0.5, undefined, 0.5])

  await bench.fill({ 'Mask length M': 'many' })
  await quit()
  const again = (await relaunch()).bench
  await again.studies.nth(2).click()
  await again.seeProblem('input.maskLength', /not allowed/)
  expect(await again.input('Mask length M').inputValue()).toBe('many')
  await again.see('Has a mistake', again.studies)
  await again.fill({ 'Mask length M': '7' })
  await expect.poll(() => saved()[2].draft.input.maskLength, patiently).toBe(7)
  expect(saved()[2].unfinishedDraft).toBeUndefined()
  expect([...bench.errors, ...again.errors]).toEqual([])
})
