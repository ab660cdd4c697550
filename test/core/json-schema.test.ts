import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { formSectionsOf } from '../../src/core/study/fields'
import { studyJsonSchema } from '../../src/core/study/json-schema'
import { parseStudy } from '../../src/core/study/parse'
import { presets } from '../../src/core/study/presets'
import { fitDevice, makeProbe, resolveStudy } from '../../src/library'
import { film } from '../../scripts/pretend-instrument.mjs'

const schema = studyJsonSchema()
const validate = new Ajv({ allowUnionTypes: true }).compile(schema)
const faultsOf = (study) => (validate(JSON.parse(JSON.stringify(study))) ? [] : validate.errors)
const task = { kind: 'capacity' }

test('the presets, the studies of the manual and a fitted study are valid, as written and as resolved', () => {
  const docs = join(__dirname, '../../docs')
  const ofManual = readdirSync(docs)
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => [...readFileSync(join(docs, name), 'utf8').matchAll(/```json\n(\{.+?)```/gs)])
    .map(([, text]) => JSON.parse(text))
    .filter((study) => study.task)
  expect(ofManual.length).toBeGreaterThan(5)
  const drive = makeProbe(-2, 2, { points: 800 })
  const fit = fitDevice({ drive, response: drive.map(film()) })
  const written = [...presets.map(({ draft }) => draft), ...ofManual, fit.study]
  for (const study of [...written, ...written.map(parseStudy), resolveStudy(fit.study, fit.files)])
    expect(faultsOf(study)).toEqual([])
})

test.each([
  {},
  { task: { kind: 'capacty' } },
  { task: { kind: 'series' } },
  { task: { kind: 'lorenz', maxOrder: 3 } },
  { task, input: { gian: 1 } },
  { task, input: { maskLength: 2.5 } },
  { task, readout: { ridge: -1 } },
  { task, baselines: ['quadratic'] },
  { task, device: { kind: 'tanh', a1: 1 } },
  { task, device: { softness: 1 } },
  { task, device: { kind: 'measured', file: 'a.csv', model: 'magic' } },
])('%j is refused by the schema and by the app', (study) => {
  expect(faultsOf(study)).not.toEqual([])
  expect(() => parseStudy(study)).toThrow()
})

test("$schema is valid, and is no part of a study's settings", () => {
  const study = { $schema: './study.schema.json', task, device: { a1: 1 } }
  expect(faultsOf(study)).toEqual([])
  expect(parseStudy(study)).toStrictEqual(parseStudy({ task, device: { a1: 1 } }))
})

test("an editor gets the form's help for each setting", () => {
  const text = JSON.stringify(schema)
  const fields = presets.flatMap(({ draft }) => formSectionsOf(draft).flatMap((section) => section.fields))
  const unexplained = fields.filter(
    ({ path, help }) => path.split('.').length < 3 && !text.includes(JSON.stringify(help)),
  )
  expect(unexplained.map(({ path }) => path)).toEqual([])
})
