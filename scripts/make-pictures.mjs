// Makes the README's pictures from the real window and the real command.
import { join } from 'node:path'
import { hyslab, root } from './command.mjs'
import { runPreset, withApp } from './drive-app.mjs'

const picture = (name) => join(root, 'docs/pictures', `${name}.png`)

await withApp(async (page, scratch) => {
  await page.mouse.move(0, 0)
  await page.screenshot({ path: picture('gallery') })
  await runPreset(page, 'fig5')
  await page.getByTestId('notice').waitFor({ state: 'detached' })
  await page.mouse.move(0, 0)
  await page.screenshot({ path: picture('window') })
  for (const id of ['fig2', 'fig4']) {
    hyslab('run', id, '--project', join(scratch, id))
    hyslab('export', join(scratch, id), '--out', picture(id), '--dpi', '130')
  }
})
