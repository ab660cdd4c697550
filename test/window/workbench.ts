import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'
import { root } from './requirements'

/** Only ends a hang. */
export const PATIENCE_MS = 200_000

/** The interface as a researcher works it, in Electron or in a browser. */
export class Workbench {
  /** Uncaught exceptions and console errors, which include breaches of the content security policy. */
  readonly errors: string[] = []

  constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE_MS)
    page.on('pageerror', (error) => this.errors.push(error.message))
    page.on('console', (message) => {
      if (message.type() === 'error') this.errors.push(message.text())
    })
  }

  press(name: string): Promise<void> {
    return this.page.getByRole('button', { name, exact: true }).click()
  }

  input(label: string, within: Page | Locator = this.page): Locator {
    return within.getByRole('textbox', { name: label, exact: true })
  }

  async fill(texts: Record<string, string>, within?: Locator): Promise<void> {
    for (const [label, text] of Object.entries(texts)) await this.input(label, within).fill(text)
  }

  async pick(label: string, option: string): Promise<void> {
    await this.page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option })
  }

  tick(name, isChecked = true, within: Page | Locator = this.page) {
    return within.getByRole('checkbox', { name, exact: true }).setChecked(isChecked)
  }

  go(screen) {
    return this.page
      .getByRole('navigation', { name: 'Screens' })
      .getByRole('button', { name: screen })
      .click()
  }

  tab(name) {
    return this.page
      .getByRole('main')
      .getByRole('navigation')
      .getByRole('button', { name, exact: true })
      .click()
  }

  get chart() {
    return this.page.getByTestId('chart')
  }

  get studies() {
    return this.page.getByRole('navigation', { name: 'Studies' }).getByRole('button')
  }

  async runPreset(id) {
    await this.go('Gallery')
    await this.page.getByRole('button', { name: new RegExp(`^${id} `) }).click()
  }

  async importFile(name, contents) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.press('Import…')])
    await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) })
  }

  /** As the system does it, so that the file has a path and a folder is a folder. */
  async drop(path) {
    const session = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data })
  }

  async drag(name, across, down) {
    const { mouse } = this.page
    const handle = this.page.getByRole('slider', { name })
    const centre = () =>
      handle.boundingBox().then(({ x, y, width, height }) => [x + width / 2, y + height / 2])
    const [x, y] = await centre()
    // Another test's window on the same display can take the pointer away halfway.
    for (let tries = 0, wasHeld = false; tries < 3 && !wasHeld; tries++) {
      await mouse.move(...(await centre()))
      await mouse.down()
      await mouse.move(x + across, y + down, { steps: 8 })
      wasHeld = await handle.evaluate((element) => element.hasPointerCapture(1))
      await mouse.up()
    }
  }

  async settled() {
    await expect.poll(() => this.page.locator('[aria-busy=true]').count(), { timeout: PATIENCE_MS }).toBe(0)
  }

  async addAxis(index: number, range: Record<'From' | 'To' | 'Steps', string>): Promise<void> {
    await this.press('Add a sweep axis')
    await this.fill(range, this.page.getByTestId(`sweep.${index}`))
  }

  chooseData(name: string, lines: string[]): Promise<void> {
    const file = { name, mimeType: 'text/csv', buffer: Buffer.from(lines.join('\n')) }
    return this.page.getByLabel('Data file', { exact: true }).setInputFiles(file)
  }

  see(text: string | RegExp, within: Page | Locator = this.page): Promise<void> {
    return within.getByText(text).first().waitFor()
  }

  seeProblem(path: string, text: RegExp): Promise<void> {
    return this.see(text, this.page.getByTestId(path).getByRole('alert'))
  }

  async finished(masks: number): Promise<void> {
    await this.seeRun(/Run \d+ · finished/)
    await this.see(`Masks per point: ${masks.toLocaleString('en')}.`)
    await this.settled()
  }

  seeRun(label) {
    return this.page
      .getByLabel('Shown run')
      .locator('option:checked', { hasText: label })
      .waitFor({ state: 'attached' })
  }

  /** The outline of the first curve, which has the first colour of the ordered palette. */
  firstCurve(): Promise<string | null> {
    return this.chart.locator('[stroke="#440154"][fill="none"]').first().getAttribute('d')
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: join(root, 'test-results', `${name}.png`), animations: 'disabled' })
  }

  /** In both themes: a screenshot, no serious violation by axe, and nothing that makes the window scroll sideways. */
  async review(name) {
    await this.page.evaluate(readFileSync(join(root, 'node_modules/axe-core/axe.min.js'), 'utf8'))
    for (const theme of ['Dark', 'Light']) {
      await this.pick('Theme', `${theme} theme`)
      await this.page.locator(`html[data-theme=${theme.toLowerCase()}]`).waitFor()
      // This also ends the colours' transitions, which axe would catch halfway.
      await this.screenshot(`${name}-${theme.toLowerCase()}`)
      const faults = await this.page.evaluate(
        async (runOnly) => {
          const { violations } = await window.axe.run({
            resultTypes: ['violations'],
            preload: false,
            runOnly,
          })
          const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
          const wide = [...document.querySelectorAll('html, .screen, .fields, .body')].filter(
            (at) => at.scrollWidth > at.clientWidth,
          )
          return [
            ...serious.flatMap(({ id, nodes }) =>
              nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
            ),
            ...wide.map(({ className }) => `too wide: ${className}`),
          ]
          // Only colours differ between the themes.
        },
        theme === 'Dark' ? ['color-contrast'] : undefined,
      )
      expect.soft(faults, `${name}, ${theme}`).toEqual([])
    }
  }
}
