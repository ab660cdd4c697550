import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { kindName } from '../../src/core/base'
import { deviceRegistry } from '../../src/core/devices/registry'
import { listChanges } from '../../src/core/study/differences'
import { objectSchemasOf } from '../../src/core/study/fields'
import { inFormWords, titleOfSetting } from '../../src/core/study/labels'
import { parseStudy } from '../../src/core/study/parse'
import { nameByDifferences } from '../../src/core/study/short-names'
import { taskRegistry } from '../../src/core/tasks/registry'

const studyOf = (draft) => parseStudy({ task: { kind: 'capacity' }, ...draft })

it('every key of every kind of study has a label', () => {
  const drafts = [
    ...taskRegistry.all.map((kind) => ({ task: { kind: kindName(kind) } })),
    ...deviceRegistry.all.map((kind) => ({ device: { kind: kindName(kind) } })),
  ]
  const paths = drafts.flatMap((draft) =>
    Object.entries(objectSchemasOf(draft)).flatMap(([section, { shape }]) =>
      section ? Object.keys(shape).map((key) => `${section}.${key}`) : [],
    ),
  )
  expect(paths.filter((path) => !titleOfSetting(path))).toEqual([])
})

it('no sentence in the core keeps a key once it is put in the words of the form', () => {
  const sources = readdirSync('src/core', { recursive: true }).filter((name) =>
    /(?<!generated)\.ts$/.test(name),
  )
  const lines = sources
    .flatMap((name) => readFileSync(join('src/core', name), 'utf8').split('\n'))
    .filter((line) => !/^\s*(\/?\*|\/\/)/.test(line))
  const key =
    /[a-z,] (task|device|input|readout|split|network|search)\.[a-z]|(?<!\{)"(headerLine|firstLine|lastLine|missing|gaps|separator|decimal|encoding|transpose|table)"/
  const sentences = lines
    .flatMap(
      (line) =>
        line.replace(/\$\{[^}]*\}/g, '1').match(/(?<=^\s*|[([:?,=] ?)(['`"])[A-Za-z1 ].* .*\1/g) ?? [],
    )
    .filter((text) => key.test(text) && /\w \w+ \w+ \w/.test(text))
  expect(sentences.length).toBeGreaterThan(30)
  expect(sentences.map((text) => inFormWords(text)).filter((text) => key.test(text))).toEqual([])
})

it.each([
  ['Shorten it, or raise split.buffer to 5.', 'Shorten it, or raise “Buffer” to 5.'],
  ['input.gain: 0 is not allowed.\nrealisations: Neither.', 'Gain G: 0 is not allowed.\nMasks: Neither.'],
  ['Give "firstLine" and "lastLine" and no "table".', 'Give “First line” and “Last line” and no “Table”.'],
  ['Use the task "memory".', 'Use the task “Linear memory capacity”.'],
  ['input.gain.csv, column "table" or "input.gain"', 'input.gain.csv, column "table" or "input.gain"'],
  ['input.gian: Unknown key. Did you mean "gain"?', 'input.gian: Unknown key. Did you mean "gain"?'],
])('%j reads %j in the window', (message, shown) => {
  expect(inFormWords(message)).toBe(shown)
})

it('a change is named with both its values, however small', () => {
  const after = studyOf({
    input: { gain: 2.0000001 },
    baselines: ['esn'],
    sweep: [{ parameter: 'seed', values: [1, 2] }],
  })
  expect(listChanges(studyOf({}), after)).toEqual([
    'Gain G: 2 → 2.0000001',
    'Seed: 1 → swept: 1, 2',
    'Baselines: none → Echo state network',
  ])
  expect(listChanges(studyOf({}), studyOf({ device: { kind: 'tanh' } }))).toEqual([
    'Device: Two straight branches → Saturating loop (tanh)',
  ])
})

it('studies are named by what differs, and what the names leave out is said', () => {
  const nameAll = (...drafts) => nameByDifferences(drafts.map(studyOf))
  expect(nameAll({}, { input: { maskLength: 50 } })).toEqual({ names: ['M = 100', 'M = 50'] })
  expect(nameAll({ name: 'A' }, { name: 'A' }).names).toEqual(['A', 'A (2)'])
  expect(nameAll({ task: { kind: 'lorenz' } }, { task: { kind: 'mackey-glass' } })).toEqual({
    names: ['Lorenz prediction', 'Mackey-Glass prediction'],
    alsoDiffering: 'The runs also differ in Gain G and State delays.',
  })
  expect(nameAll({}, { device: { kind: 'tanh' } }, { device: { kind: 'tanh', softness: 2 } }).names).toEqual([
    'Two straight branches',
    'Saturating loop (tanh), w = 1',
    'Saturating loop (tanh), w = 2',
  ])
})
