import { join } from 'node:path'
import { readFileSync, writeFileSync } from 'node:fs'
import { utils, write } from '@e965/xlsx'
import { expect, test } from 'vitest'
import { FIXTURES, Sandbox, smallStudy } from './hyslab'

/** A phrase from the code of each large part. */
const parts = {
  workers: 'class WorkerPool|WorkerPool = class',
  workbooks: 'sheet_to_json',
  hdf5: 'H5F_ACC_RDONLY',
  charts: 'zrender',
  pdf: 'PDFDocument',
}

test.for([
  [['--version'], []],
  [['presets'], []],
  [['inspect', 'table.csv'], []],
  [['inspect', 'table.xlsx'], ['workbooks']],
  [['inspect', join(FIXTURES, 'formats/groups.h5')], ['hdf5']],
  [['run', 'study.json'], ['workers']],
])('hyslab %j loads, of the large parts, only %j', async ([args, wanted]) => {
  const box = new Sandbox()
  box.write('study.json', smallStudy)
  box.write('table.csv', 'a,b\n1,2\n3,4\n')
  const book = utils.book_new(
    utils.aoa_to_sheet([
      ['a', 'b'],
      [1, 2],
      [3, 4],
    ]),
  )
  writeFileSync(box.path('table.xlsx'), write(book, { type: 'buffer', bookType: 'xlsx' }))
  box.write(
    'list.cjs',
    `process.on('exit', () => require('fs').appendFileSync('loaded', Object.keys(require.cache).join('\\n') + '\\n'))`,
  )
  expect(await box.start(args, { NODE_OPTIONS: '--require ./list.cjs' }).ended).toMatchObject({ code: 0 })
  const code = String(box.read('loaded'))
    .trim()
    .split('\n')
    .map((file) => readFileSync(file, 'utf8'))
    .join()
  expect(Object.keys(parts).filter((part) => new RegExp(parts[part]).test(code))).toEqual(wanted)
})
