import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../../src/core/base/input-error'
import { copyFolder } from '../../src/main/disk'
import { sha256 } from '../../src/main/files'
import { decodeNpy, encodeNpy } from '../../src/main/project/npy'
import { Project } from '../../src/main/project/project'
import { RunFolder } from '../../src/main/project/run-folder'
import { FIXTURES, Sandbox } from './hyslab'

const SEEDED = { seed: 8, numRuns: 400 }

/** The path of every value in a JSON document. */
function pathsIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ])
}

function damagedBytes(good: Buffer): fc.Arbitrary<Buffer> {
  return fc
    .tuple(
      fc.nat(good.length),
      fc.oneof(fc.nat(8), fc.constant(good.length)),
      fc.uint8Array({ maxLength: 8 }),
    )
    .map(([at, cut, added]) => Buffer.concat([good.subarray(0, at), added, good.subarray(at + cut)]))
}

function damagedJson(good: Buffer): fc.Arbitrary<Buffer> {
  const value = fc.oneof(fc.jsonValue(), fc.constantFrom(undefined, -1, 0, 1e6, 1e15, 'paused', '../..', []))
  const edited = fc
    .tuple(fc.constantFrom(...pathsIn(JSON.parse(`${good}`))), value)
    .map(([path, replacement]) => {
      const json = JSON.parse(`${good}`)
      path.slice(0, -1).reduce((at, key) => at[key], json)[path.at(-1)!] = replacement
      return Buffer.from(JSON.stringify(json))
    })
  return fc.oneof(edited, edited, damagedBytes(good), fc.json().map(Buffer.from<string>))
}

test.each(['project.json', 'run.json', 'scores.npy'])(
  'any damage to %s gives the scores or a clear error',
  (name) => {
    const box = new Sandbox()
    copyFolder(join(FIXTURES, 'project-format-1'), box.path('project'))
    const { id } = box.record('project')
    const read = () => {
      const project = Project.open(box.path('project'))
      project.studies()
      return RunFolder.open(project.folder, id).load()
    }
    const scores = read().rows()
    const file = box.path(name === 'project.json' ? 'project' : box.runOf('project'), name)
    let refusals = 0
    const damage = (name.endsWith('.json') ? damagedJson : damagedBytes)(readFileSync(file))
    const property = fc.property(damage, (bytes) => {
      writeFileSync(file, bytes)
      try {
        expect(read().rows()).toEqual(scores)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        refusals++
      }
    })
    fc.assert(property, SEEDED)
    expect(refusals).toBeGreaterThan(0)
  },
)

test('a score file with a matching checksum but foreign contents gives a clear error or whole rows', () => {
  const box = new Sandbox()
  copyFolder(join(FIXTURES, 'project-format-1'), box.path('project'))
  const [record, folder] = [box.record('project'), box.runOf('project')]
  const project = Project.open(box.path('project')).folder
  const rows = fc
    .array(
      fc.array(fc.oneof(fc.nat(2), fc.double()), {
        minLength: record.columns.length,
        maxLength: record.columns.length,
      }),
    )
    .map((table) => encodeNpy(record.columns, [Float64Array.from(table.flat())]))
  const property = fc.property(fc.oneof(rows, damagedBytes(box.read(folder, 'scores.npy'))), (bytes) => {
    writeFileSync(box.path(folder, 'scores.npy'), bytes)
    box.write(join(folder, 'run.json'), { ...record, scoresSha256: sha256(bytes) })
    try {
      const { done, total } = RunFolder.open(project, record.id).load()
      expect(done).toBe(total)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  })
  fc.assert(property, SEEDED)
})

test('a score file can have more columns than fit the header of version 1', () => {
  const columns = Array.from({ length: 4000 }, (_, k) => `nrmse:column ${k}`)
  const row = Float64Array.from(columns.keys())
  const file = encodeNpy(columns, [row])
  expect(file[6]).toBe(2)
  expect(decodeNpy(columns, file)).toEqual(row)
})
