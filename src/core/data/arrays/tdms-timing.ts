// Which channels of a TDMS file are waveforms of one table, by their properties wf_start_time, wf_start_offset and
// wf_increment.
import { groupBy } from '../../base'
import type { RawTable } from '../assemble'
import { quantityOf } from '../quantities'
import { namesInWords } from '../wording'
import type { Property } from './tdms-metadata'
import type { NumberArray } from './tree'
import { alignWaveforms, type Timing, type Waveform } from './waveforms'

export interface Channel {
  group: string
  name: string
  array: NumberArray
  timing?: Timing
}

/** In seconds since 1904. An earlier start time is no date: a generated waveform counts from 0. */
const EARLIEST_DATE = 1e9

export const textOf = (value: Property) => (typeof value === 'string' && value ? value : undefined)

export function timingOf(properties: Map<string, Property>): Timing | undefined {
  const [step, offset] = ['wf_increment', 'wf_start_offset'].map((name) => Number(properties.get(name) ?? 0))
  if (!(step > 0 && Number.isFinite(step + offset))) return undefined
  const [unit, stamp] = [textOf(properties.get('wf_xunit_string')) ?? 's', properties.get('wf_start_time')]
  // The start time of a spectrum is not on its axis.
  if (!Array.isArray(stamp) || unit.endsWith('Hz')) return { start: offset, step, unit }
  return stamp[0] < EARLIEST_DATE
    ? { start: offset + (stamp[0] + stamp[1]), step, unit }
    : { start: offset, step, unit, date: stamp }
}

const lengthOf = ({ array }: Channel) => array.shape[0]
const isClock = ({ name, array }: Channel) => quantityOf(name, array.details.unit) === 'time'
const timingKey = ({ timing }: Channel) => JSON.stringify(timing)

/** Each group is a table, but groups of one signal each form one together. */
function gatherChannels(channels: Channel[]): Channel[][] {
  const groups = groupBy(channels, ({ group }) => group)
  const isLone = (group: Channel[]) => group.filter((channel) => !isClock(channel)).length <= 1
  return groupBy(groups, (group) => isLone(group) || group).map((joined) => joined.flat())
}

/** LabVIEW gives a step of 1 to values that have no timing. It is believed only where it tells channels apart. */
function findTimed(channels: Channel[]): Channel[] {
  const timed = channels.filter(({ timing }) => timing)
  if (timed[0]?.timing!.step === 1 && groupBy(timed, timingKey).length === 1) return []
  const lengths = new Set(timed.filter(({ timing }) => timing!.step !== 1).map(lengthOf))
  return timed.filter((channel) => {
    const { step, start, date } = channel.timing!
    return step !== 1 || start !== 0 || date || !lengths.has(lengthOf(channel))
  })
}

/** A channel with no timing goes row by row with a waveform of its own length. The others are not `used`. */
export function tabulateWaveforms(channels: Channel[]): {
  tables: RawTable[]
  doubts: string[]
  used: Set<unknown>
} {
  const [used, doubts] = [new Set<unknown>(), [] as string[]]
  const byTable = gatherChannels(channels).map((own): [string | null, Waveform[]] => {
    const timed = new Set(findTimed(own))
    const byLength = new Map(groupBy([...timed], lengthOf).map((alike) => [lengthOf(alike[0]), alike]))
    const members = own.filter((channel) => byLength.has(lengthOf(channel)))
    const isOneGroup = members.every(({ group }) => group === members[0].group)
    const needsPaths =
      groupBy([...timed], ({ group }) => group).length > 1 ||
      groupBy(members, ({ name }) => name).length < members.length
    const nameOf = ({ group, name }: Channel) => (needsPaths ? `${group}/${name}` : name)
    const guessed = members.filter((channel) => !timed.has(channel))
    if (
      guessed.some(({ timing }) => timing) ||
      (guessed.length > 0 && groupBy([...timed], timingKey).length > 1)
    )
      doubts.push(
        `The file gives no times for ${namesInWords(guessed.map(nameOf))}, so those of the first waveform of the same length are assumed.`,
      )
    const waveforms = members.map((channel) => {
      const alike = byLength.get(lengthOf(channel))!
      const { timing } = timed.has(channel)
        ? channel
        : (alike.find(({ group }) => group === channel.group) ?? alike[0])
      used.add(channel.array)
      return {
        ...timing!,
        name: nameOf(channel),
        values: channel.array.read(),
        valueUnit: channel.array.details.unit,
      }
    })
    return [(isOneGroup && members.at(0)?.group) || null, waveforms]
  })
  const aligned = alignWaveforms(byTable)
  return { tables: aligned.tables, doubts: [...doubts, ...aligned.doubts], used }
}
