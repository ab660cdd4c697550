import { describe, expect, test } from 'vitest'
import { counting } from '../../src/core/base'
import { doubles, fixture, tdmsSamples, tdmsSegment, tdmsWaveforms, timestamp, words } from './format-files'
import { doubtsOf, inspect, numbers, read } from './reading'

const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern))
const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits))
const channel = (name, count, more = {}) => ({ path: `/'g'/'${name}'`, type: 3, count, ...more })

describe('waveforms', () => {
  test('a later start is not taken for hysteresis', () => {
    const bytes = fixture('tdms_start_times.tdms')
    const { time, Voltage, Current } = numbers(bytes)
    expect(time).toEqual(near(counting(25, 399).map((k) => k / 1000)))
    expect(Current).toEqual(near(Voltage.map((v) => Math.tanh(2 * v))))
    expect(doubtsOf(bytes)).toEqual(
      saying(/aligned on the 375 rows .* left out of "Voltage" and "Current"\.$/),
    )
  })

  test('the faster of two is interpolated at the times of the slower', () => {
    expect(numbers(tdmsSamples.waveforms)).toEqual({
      time: [0.75, 1.75, 2.75],
      V: [1.5, 3.5, 5.5],
      I: [10, 20, 30],
    })
    expect(doubtsOf(tdmsSamples.waveforms)).toEqual(
      saying(/"V" are interpolated at the times of "I", every 1 s/),
    )
  })

  const ramp = { values: counting(0, 8), step: 0.5 }

  test('a slow channel takes no detail from a loop, and a brief one does not cut it', () => {
    const bytes = tdmsWaveforms({
      'g/V': ramp,
      'g/I': ramp,
      'g/T': { values: [300, 304, 308], step: 2 },
      'g/gate': { values: [0, 1], step: 0.5 },
    })
    expect(numbers(bytes)).toMatchObject({ V: ramp.values, I: ramp.values, T: counting(300, 308) })
    expect(doubtsOf(bytes)).toEqual(saying(/"V" and "gate" .* separate tables/, /"T" are interpolated/))
  })

  test('groups of one channel each share one time column', () => {
    expect(numbers(tdmsWaveforms({ 'a/V': ramp, 'b/I': { ...ramp, offset: 3 } }))).toEqual({
      time: [3, 3.5, 4],
      'a/V': [6, 7, 8],
      'b/I': [0, 1, 2],
    })
  })

  test('groups of several channels stay cycles, each from its own start', () => {
    const [early, late] = [0, 2].map((seconds) => ({ ...ramp, late: seconds }))
    const bytes = tdmsWaveforms({ 'a/V': early, 'a/I': early, 'b/V': late, 'b/I': late })
    expect(numbers(bytes, { table: 2 })).toEqual({
      time: ramp.values.map((k) => k / 2),
      V: ramp.values,
      I: ramp.values,
    })
    expect(doubtsOf(bytes)).toEqual([])
  })

  test('channels that never ran together are not paired', () => {
    const bytes = tdmsWaveforms({ 'a/V': { ...ramp, late: 0 }, 'b/I': { ...ramp, late: 60 } })
    expect([1, 2].map((table) => read(bytes, { table }).columns)).toEqual([
      ['time', 'a/V'],
      ['time', 'b/I'],
    ])
    expect(doubtsOf(bytes)).toEqual(saying(/not recorded over the same time/))
  })

  test.each([
    ['no start time', { step: 0.5 }, /no start time for "I"/],
    ["LabVIEW's step for no timing", { step: 1 }, /no times for "I"/],
  ])('a channel with %s goes row by row, with a doubt', (_, timing, doubt) => {
    const bytes = tdmsWaveforms({ 'g/V': { ...ramp, late: 0 }, 'g/I': { values: ramp.values, ...timing } })
    expect(numbers(bytes)).toMatchObject({ V: ramp.values, I: ramp.values })
    expect(doubtsOf(bytes)).toEqual(saying(doubt))
  })

  test('a step of 1 is a time only where the starts differ', () => {
    const withDelay = (late) =>
      numbers(
        tdmsWaveforms({
          'g/V': { values: [1, 2, 3], step: 1, late: 0 },
          'g/I': { values: [4, 5, 6], step: 1, late },
        }),
      )
    expect(withDelay(0)).toEqual({ V: [1, 2, 3], I: [4, 5, 6] })
    expect(withDelay(1)).toEqual({ time: [1, 2], V: [2, 3], I: [4, 5] })
  })

  test('a step that changes within the file is a doubt', () => {
    const segments = [0.5, 0.25].map((step) =>
      tdmsSegment([channel('V', 2, { properties: { wf_increment: step } })], words(1, 2)),
    )
    expect(doubtsOf(Buffer.concat(segments))).toEqual(saying(/"wf_increment" of "g\/V" changes/))
  })
})

describe('timestamps', () => {
  test('keep steps of 100 ns', () => {
    expect(numbers(fixture('timestamps_10MHz.tdms')).Time).toEqual(
      near(
        counting(0, 249).map((k) => k * 1e-7),
        15,
      ),
    )
  })

  test('that do not overlap between joined groups are a doubt', () => {
    const groups = ['a', 'b'].map((group, late) =>
      tdmsSegment(
        [
          { path: `/'${group}'/'Time'`, type: 0x44, count: 2 },
          { path: `/'${group}'/'V'`, type: 10, count: 2 },
        ],
        Buffer.concat([timestamp(3.8e9 + late), timestamp(3.8e9 + late, 0.5), doubles(1, 2)]),
      ),
    )
    expect(read(Buffer.concat(groups)).doubts).toEqual(saying(/"a\/Time" and "b\/Time" differ/))
  })
})

describe('last chunks', () => {
  test('a short one is shared out', () => {
    const { V, I } = numbers(fixture('short_last_chunk.tdms'))
    expect(V).toEqual(near(counting(0, 249).map((k) => Math.sin((2 * Math.PI * k) / 50))))
    expect(I).toEqual(near(V.map((v) => Math.tanh(3 * v) / 1000)))
    expect(doubtsOf(fixture('short_last_chunk.tdms'))).toEqual([])
  })

  test('one that cannot be shared out ends its channels', () => {
    const bytes = Buffer.concat([
      tdmsSegment([channel('V', 2), channel('I', 2)], words(1, 2, -1, -2, 3, 4, -3)),
      tdmsSegment([], words(5, 6, -5, -6), 8),
    ])
    expect(numbers(bytes)).toEqual({ V: [1, 2], I: [-1, -2] })
    expect(doubtsOf(bytes)).toEqual(saying(/^The last values of "g\/V" and "g\/I" are left out/))
  })

  test('a cut one of interleaved values ends with its last whole row', () => {
    expect(inspect(fixture('tdms_cut_interleaved.tdms'))).toMatchObject({
      tables: [{ rows: 350 }],
      notes: saying(/ends in the middle/),
    })
  })

  test('a cut one of contiguous values leaves one table, and names a channel that got none', () => {
    const bytes = tdmsSegment(
      ['V', 'I', 'T'].map((name) => channel(name, 3)),
      words(1, 2, 3, 4, 5, 6, 7, 8, 9),
    ).subarray(0, -16)
    expect(numbers(bytes)).toEqual({ V: [1, 2, 3], I: [4, 5, NaN] })
    expect(doubtsOf(bytes)).toEqual(saying(/ends in the middle/, /^"g\/T" is left out: it has no values/))
  })
})

describe('types and scales', () => {
  test('the scale "AdvancedAPI" does nothing', () => {
    expect(numbers(fixture('advanced_api.tdms')).V).toEqual(
      near(counting(0, 249).map((k) => Math.sin((2 * Math.PI * k) / 50))),
    )
  })

  test('an extended float may take 10 bytes or 16', () => {
    expect(inspect(fixture('tdms_extended_property.tdms'))).toMatchObject({
      tables: [{ rows: 400 }],
      notes: [],
    })
    const properties = { gain: [11, Buffer.alloc(16, 1)], unit_string: 'V' }
    const padded = tdmsSegment(
      [channel('x', 2, { type: 11, properties }), channel('V', 2)],
      Buffer.concat([Buffer.alloc(32), words(1, 2)]),
    )
    for (const bytes of [tdmsSamples.extended, padded]) {
      expect(numbers(bytes)).toEqual({ V: [1, 2] })
      expect(doubtsOf(bytes)).toEqual(saying(/^"g\/x" is left out: it is of a type/))
    }
  })

  test('a channel of unknown size costs only those that share its segment', () => {
    const bytes = Buffer.concat([
      tdmsSegment([channel('fixed', 2, { type: 0x4f }), channel('I', 2)], words(0, 0, 1, 2)),
      tdmsSegment([channel('V', 2)], words(3, 4)),
    ])
    expect(numbers(bytes)).toEqual({ V: [3, 4] })
    expect(doubtsOf(bytes)).toEqual(saying(/^"g\/fixed" is left out: .*fixed-point/, /^"g\/I" is left out/))
  })

  test('channels that all claim the same bytes are refused', () => {
    const channels = counting(1, 200).map((k) => ({ path: `/'g'/'${k}'`, count: 5000, offset: 0 }))
    expect(() => read(tdmsSegment(channels, Buffer.alloc(20_000)))).toThrow(
      /limit of 8 values for each of its bytes/,
    )
  })
})
