// Makes the README's pictures from the real window and the real command.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { root, runPreset, withApp } from './drive-app.mjs'

const picture = (name) => join(root, 'docs/pictures', `${name}.png`)
const hyslab = (...args) =>
  execFileSync(process.execPath, [join(root, 'bin/hyslab.js'), ...args], {
    stdio: ['ignore', 'ignore', 'inherit'],
  })

await withApp(async (page, scratch) => {
  await runPreset(page, 'fig5a')
  await page.getByTestId('notice').waitFor({ state: 'detached' })
  await page.screenshot({ path: picture('window') })
  for (const id of ['fig2', 'fig4']) {
    hyslab('run', id, '--project', join(scratch, id))
    hyslab('export', join(scratch, id), '--out', picture(id), '--dpi', '130')
  }
})
