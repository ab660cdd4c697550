// LabVIEW's TDMS files: groups of channels, with the scales and the timing that their properties give.
import { counting } from '../../base'
import { quantityOf } from '../quantities'
import { damaged } from '../unreadable'
import { quoted } from '../wording'
import { NUMBER_TYPES, readSegments, type TdmsObject, TEXT, TIMESTAMP } from './tdms-segments'
import { LeftOut, NumberArray, vectorOf } from './tree'

type Properties = TdmsObject['properties']

const REMEDY = 'In LabVIEW, read it with TDMS Read, and write the values to a new file as doubles.'
const MOST_TERMS = 20
/** As the source of a scale, this stands for the stored values. */
const STORED = 0xffffffff

/**
 * The polynomials that turn stored values into physical ones, from the first to be applied, and each from its constant
 * term. The last scale gives the result, and each names the one that it takes its input from.
 */
function findScales(properties: Properties, last: number): number[][] | LeftOut {
  const own = (key: string) => properties.get(`NI_Scale[${last}]_${key}`)
  const type = own('Scale_Type')
  // The scale that DAQmx applies first only takes the number from its buffer, and has no properties.
  if (last === STORED || type === undefined) return []
  const terms =
    type === 'Linear'
      ? [own('Linear_Y_Intercept'), own('Linear_Slope')]
      : counting(0, Math.min(MOST_TERMS, Number(own('Polynomial_Coefficients_Size') ?? 4)) - 1).map((i) =>
          own(`Polynomial_Coefficients[${i}]`),
        )
  const source = Number(own(`${type}_Input_Source`) ?? STORED)
  const isKnown =
    terms.length > 0 &&
    terms.every((term) => typeof term === 'number') &&
    (source < last || source === STORED) &&
    last < MOST_TERMS
  if (!isKnown)
    return new LeftOut(
      `is stored unscaled, and its scale ${quoted(String(type))} cannot be applied here. ${REMEDY}`,
    )
  const earlier = findScales(properties, source)
  return earlier instanceof LeftOut ? earlier : [...earlier, terms]
}

function lastScaleOf(properties: Properties): number | undefined {
  if (properties.get('NI_Scaling_Status') === 'scaled') return undefined
  const numbers = [...properties.keys()].flatMap(
    (key) => /^NI_Scale\[(\d+)\]_Scale_Type$/.exec(key)?.[1] ?? [],
  )
  return numbers.length > 0 ? numbers.reduce((last, number) => Math.max(last, Number(number)), 0) : undefined
}

const textOf = (value: unknown) => (typeof value === 'string' && value ? value : undefined)

/** `above` has the properties of the channel's group and file, where a scale for all their channels may stand. */
function readChannel(
  { properties, values, count, index }: TdmsObject,
  above: Properties[],
): NumberArray | LeftOut | null {
  if (!index || index.type === TEXT) return null
  const stored = values.subarray(0, count)
  if (index.type === TIMESTAMP)
    return vectorOf(
      stored.map((time) => time - stored[0]),
      's',
    )
  if (!NUMBER_TYPES[index.type]) return new LeftOut(`holds complex numbers or extended floats. ${REMEDY}`)
  const scaling = [properties, ...above].find((own) => lastScaleOf(own) !== undefined)
  const scales = scaling ? findScales(scaling, lastScaleOf(scaling)!) : []
  if (scales instanceof LeftOut) return scales
  const scaled = scales.reduce(
    (inputs, terms) => inputs.map((x) => terms.reduceRight((y, term) => y * x + term)),
    stored,
  )
  return vectorOf(scaled, textOf(properties.get('unit_string') ?? properties.get('NI_UnitDescription')))
}

/** A waveform keeps only its time step. It is written out if all of a group's channels share it, and none is a time. */
function sharedTime(channels: Map<string, TdmsObject>): NumberArray | undefined {
  const filled = [...channels].filter(([, { count }]) => count > 0)
  const timings = filled.map(([, { properties, count }]) => [
    properties.get('wf_increment'),
    properties.get('wf_start_offset') ?? 0,
    count,
  ])
  const [step, start, count] = (timings.at(0) ?? []).map(Number)
  const hasTime = filled.some(([name, { index }]) => quantityOf(name) === 'time' || index?.type === TIMESTAMP)
  // LabVIEW gives a step of 1 to values that have no timing.
  if (hasTime || !(step > 0) || step === 1 || new Set(timings.map(String)).size > 1) return undefined
  return vectorOf(
    new Float64Array(count).map((_, k) => start + k * step),
    textOf(filled[0][1].properties.get('wf_xunit_string')) ?? 's',
  )
}

const nameIn = (part: string) => part.slice(2, -1).replaceAll("''", "'")

export function readTdms(bytes: Uint8Array): { tree: unknown; notes: string[] } {
  const { objects, isCut } = readSegments(bytes)
  const groups = new Map<string, Map<string, TdmsObject>>()
  for (const [path, object] of objects) {
    const [, group, channel] = /^(\/'(?:[^']|'')*')(\/'.*')$/s.exec(path.slice(0, 2000)) ?? []
    if (channel)
      groups.set(group, (groups.get(group) ?? new Map<string, TdmsObject>()).set(nameIn(channel), object))
  }
  if (isCut && [...objects.values()].every(({ count }) => count < 2)) throw damaged('TDMS')
  const tree = new Map(
    [...groups].map(([group, channels]) => {
      const above = [group, '/'].flatMap((path) => objects.get(path)?.properties ?? [])
      const arrays = [...channels].map(([name, channel]) => [name, readChannel(channel, above)] as const)
      return [
        nameIn(group),
        new Map(
          [['time', sharedTime(channels)], ...arrays].filter(([, array]) => array) as [string, unknown][],
        ),
      ]
    }),
  )
  const notes = isCut
    ? [
        'The file ends in the middle of a segment, as it does when the program that wrote it was stopped. It is read as far as it goes.',
      ]
    : []
  return { tree, notes }
}
