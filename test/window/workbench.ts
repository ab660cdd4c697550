import { join } from 'node:path'
import type { Locator, Page } from 'playwright-core'
import { root } from './requirements'

/** Only ends a hang. */
export const PATIENCE_MS = 90_000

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
    await this.page.getByLabel(label, { exact: true }).click()
    await this.page.locator('.n-base-select-option:visible').getByText(option, { exact: true }).click()
    await this.page.keyboard.press('Escape')
  }

  async addAxis(index: number, range: Record<'From' | 'To' | 'Steps', string>): Promise<void> {
    await this.press('Add a sweep axis')
    await this.fill(range, this.page.getByTestId(`sweep.${index}`))
  }

  chooseData(name: string, lines: string[]): Promise<void> {
    const file = { name, mimeType: 'text/csv', buffer: Buffer.from(lines.join('\n')) }
    return this.page.getByLabel('Data file').setInputFiles(file)
  }

  see(text: string | RegExp, within: Page | Locator = this.page): Promise<void> {
    return within.getByText(text).first().waitFor()
  }

  seeProblem(path: string, text: RegExp): Promise<void> {
    return this.see(text, this.page.getByTestId(path).getByRole('alert'))
  }

  async finished(masks: number): Promise<void> {
    await this.see(/Run \d+ · finished/)
    await this.see(`Masks per point: ${masks.toLocaleString('en')}.`)
  }

  /** The outlines of the curves in the first colour of the palette. */
  firstCurve(): Promise<string | null> {
    return this.page
      .getByTestId('chart')
      .locator('path[stroke="#0072b2"][fill="none"]')
      .first()
      .getAttribute('d')
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: join(root, 'test-results', `${name}.png`), animations: 'disabled' })
  }
}
