import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'
import { root } from './requirements'

/** Only ends a hang. */
export const PATIENCE_MS = 200_000

/** The smallest window that the interface is made for, and a usual one. */
const SIZES = { small: { width: 1100, height: 700 }, large: { width: 1440, height: 900 } }

/** Between them these screens show every colour on every ground, so they stand for the dark theme. */
const DARK_SCREENS = [
  'start',
  'problems',
  'cancelled',
  'history',
  'import-read',
  'no-model',
  'replication',
  'manual-search',
  'about',
]

/** Settings that make a journey's runs quick. */
export const SHORT_SECTIONS = { Buffer: '100', 'Training length': '1000', 'Test length': '500' }

/** Runs in the page. */
async function findFaults(theme) {
  document.documentElement.dataset.theme = theme
  // Only colours differ between the themes. A figure is one image, whose thousands of shapes need no check each.
  const { violations } = await window.axe.run(
    { exclude: ['[data-testid=chart]'] },
    {
      resultTypes: ['violations'],
      preload: false,
      runOnly: theme === 'dark' ? ['color-contrast'] : undefined,
    },
  )
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
  const wide = [...document.querySelectorAll('html, .screen, .body, .list')].filter(
    (at) => at.scrollWidth > at.clientWidth,
  )
  return [
    ...serious.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
    ...wide.map(({ className }) => `too wide: ${className}`),
  ]
}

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

  /** Chooses an item of one of the page's own menus. */
  async choose(menu, item) {
    await this.press(menu)
    await this.page
      .getByRole('group', { name: menu, exact: true })
      .getByRole('button', { name: item, exact: true })
      .click()
  }

  /** Opens the folded section that holds a control, if it is in one. */
  async reveal(control: Locator) {
    await control.evaluate((element) =>
      element.closest('details:not([open])')?.querySelector('summary').click(),
    )
    return control
  }

  labelled(tags: string, label: string, within: Page | Locator = this.page): Locator {
    return within.locator(`:is(${tags})[aria-label=${JSON.stringify(label)}]`)
  }

  input(label: string, within?: Page | Locator): Locator {
    return this.labelled('input, textarea', label, within)
  }

  async fill(texts: Record<string, string>, within?: Locator): Promise<void> {
    for (const [label, text] of Object.entries(texts))
      await (await this.reveal(this.input(label, within))).fill(text)
  }

  async pick(label: string, option: string, within?: Locator): Promise<void> {
    await (await this.reveal(this.labelled('select', label, within))).selectOption({ label: option })
  }

  async tick(name, isChecked = true, within: Page | Locator = this.page) {
    await (
      await this.reveal(within.getByLabel(name, { exact: true }).and(this.page.locator('input')))
    ).setChecked(isChecked)
  }

  async sweep(title) {
    await (await this.reveal(this.labelled('button', `Sweep ${title}`))).click()
  }

  /** Goes from the first step of an import to the last. */
  async importAs(use?) {
    await this.press('Next')
    if (use) await this.tick(use)
    await this.press('Next')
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

  studyNames() {
    return this.studies.locator('.name').allInnerTexts()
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
  async drop(...files) {
    const session = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files, dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data })
  }

  async drag(name, across, down) {
    const { mouse } = this.page
    const handle = this.page.getByRole('slider', { name })
    const centre = () =>
      handle.boundingBox().then(({ x, y, width, height }) => [x + width / 2, y + height / 2])
    const [x, y] = await centre()
    const value = () => handle.getAttribute('aria-valuenow')
    const before = await value()
    // Another test's window on the same display can take the pointer away halfway. That half is undone.
    for (let tries = 0, wasHeld = false; tries < 5 && !wasHeld; tries++) {
      await mouse.move(...(await centre()))
      await mouse.down()
      await mouse.move(x + across, y + down, { steps: 3 })
      wasHeld = await handle.evaluate((element) => element.hasPointerCapture(1))
      await mouse.up()
      if (wasHeld || (await value()) === before) continue
      await this.page.keyboard.press('ControlOrMeta+z')
      await expect.poll(value, { timeout: PATIENCE_MS }).toBe(before)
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
    return within.getByText(text).filter({ visible: true }).first().waitFor()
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

  /** Taken only on request, since they are for people to judge. CONTRIBUTING.md says how. */
  async screenshot(name: string): Promise<void> {
    if (process.env.HYSLAB_SCREENSHOTS)
      await this.page.screenshot({ path: join(root, 'test-results', `${name}.png`) })
  }

  /** No serious violation by axe, and nothing that makes the window scroll sideways. With screenshots, in every theme and size. */
  async review(name) {
    if (!(await this.page.evaluate(() => 'axe' in window)))
      await this.page.evaluate(readFileSync(join(root, 'node_modules/axe-core/axe.min.js'), 'utf8'))
    const isThorough = Boolean(process.env.HYSLAB_SCREENSHOTS)
    for (const size of isThorough ? ['large', 'small'] : ['small']) {
      if (isThorough) await this.page.setViewportSize(SIZES[size])
      for (const theme of isThorough || DARK_SCREENS.includes(name) ? ['dark', 'light'] : ['light']) {
        expect.soft(await this.page.evaluate(findFaults, theme), `${name}, ${theme}`).toEqual([])
        await this.screenshot(`${name}-${size}-${theme}`)
      }
    }
  }
}
