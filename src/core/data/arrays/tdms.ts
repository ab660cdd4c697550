// LabVIEW's TDMS files: groups of channels, with the scales and the timing that their properties give.
import { applicable, counting, groupBy } from '../../base'
import { damaged } from '../unreadable'
import { namesInWords, quoted } from '../wording'
import { NUMBER_TYPES, TEXT, TIMESTAMP } from './tdms-metadata'
import { readSegments, type TdmsObject } from './tdms-segments'
import { type Channel, tabulateWaveforms, textOf, timingOf } from './tdms-timing'
import { type ArrayFile, LeftOut, NumberArray, vectorOf } from './tree'

type Properties = TdmsObject['properties']

const REMEDY = 'In LabVIEW, read it with TDMS Read, and write the values to a new file as doubles.'
const UNKNOWN_LAYOUT = 'a part of the file that does not tell where one channel ends and the next begins'
const CUT_SHORT =
  'The file ends in the middle of a segment, as it does when the program that wrote it was stopped. It is read as far as it goes.'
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
  const coefficients = () =>
    counting(0, Math.min(MOST_TERMS + 1, Number(own('Polynomial_Coefficients_Size') ?? 4)) - 1).map((i) =>
      own(`Polynomial_Coefficients[${i}]`),
    )
  // "AdvancedAPI" only marks a file that was written with LabVIEW's advanced functions.
  const terms =
    type === 'Linear'
      ? [own('Linear_Y_Intercept'), own('Linear_Slope')]
      : type === 'AdvancedAPI'
        ? [0, 1]
        : coefficients()
  const source = Number(own(`${type}_Input_Source`) ?? STORED)
  const isKnown =
    terms.length > 0 &&
    terms.length <= MOST_TERMS &&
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
  const stated = Number(properties.get('NI_Number_Of_Scales') ?? Infinity)
  const inUse = numbers.map(Number).filter((number) => number < stated)
  return inUse.length > 0 ? inUse.reduce((last, number) => Math.max(last, number)) : undefined
}

/** `above` has the properties of the channel's group and file, where a scale for all their channels may stand. */
function readChannel(
  { properties, values, count, index, date, isBrokenOff }: TdmsObject,
  above: Properties[],
): NumberArray | LeftOut | null {
  if (!index || index.type === TEXT) return null
  const stored = values.subarray(0, count)
  if (!NUMBER_TYPES[index.type] && index.type !== TIMESTAMP)
    return new LeftOut(
      `is of a type that cannot be read here, such as complex, extended or fixed-point. ${REMEDY}`,
    )
  if (count === 0 && index.count > 0)
    return new LeftOut(isBrokenOff ? `lies in ${UNKNOWN_LAYOUT}. ${REMEDY}` : 'has no values in the file.')
  if (index.type === TIMESTAMP) return new NumberArray([count], () => stored, { unit: 's', date })
  const scaling = [properties, ...above].find((own) => lastScaleOf(own) !== undefined)
  const scales = scaling ? findScales(scaling, lastScaleOf(scaling)!) : []
  if (scales instanceof LeftOut) return scales
  const scaled = scales.reduce(
    (inputs, terms) => inputs.map((x) => terms.reduceRight((y, term) => y * x + term)),
    stored,
  )
  return vectorOf(scaled, textOf(properties.get('unit_string') ?? properties.get('NI_UnitDescription')))
}

const nameIn = (part: string) => part.slice(2, -1).replaceAll("''", "'")

function doubtsAbout(channels: (Channel & { object: TdmsObject })[]): string[] {
  const namesOf = (some: Channel[]) => namesInWords(some.map(({ group, name }) => `${group}/${name}`))
  const broken = channels.filter(({ object }) => object.isBrokenOff)
  const changed = channels.filter(({ object }) => object.changedProperty)
  return applicable([
    broken.length > 0 &&
      `The last values of ${namesOf(broken)} are left out, from ${UNKNOWN_LAYOUT}. ${REMEDY}`,
    ...groupBy(changed, ({ object }) => object.changedProperty).map(
      (alike) =>
        `The property ${quoted(alike[0].object.changedProperty!)} of ${namesOf(alike)} changes within the file, and its last value is used for all rows. Write each setting to a group of its own.`,
    ),
  ])
}

export function readTdms(bytes: Uint8Array): ArrayFile {
  const { objects, isCut } = readSegments(bytes)
  if (isCut && [...objects.values()].every(({ count }) => count < 2)) throw damaged('TDMS')
  const found = [...objects].flatMap(([path, object]) => {
    const [, group, name] = /^(\/'(?:[^']|'')*')(\/'.*')$/s.exec(path.slice(0, 2000)) ?? []
    const above = [group, '/'].flatMap((own) => objects.get(own)?.properties ?? [])
    const array = name ? readChannel(object, above) : null
    return array ? [{ group: nameIn(group), name: nameIn(name), array, object }] : []
  })
  const channels = found.flatMap(({ array, object, ...place }) =>
    array instanceof NumberArray && object.count > 1
      ? [{ ...place, array, object, timing: timingOf(object.properties) }]
      : [],
  )
  const { tables, doubts, used } = tabulateWaveforms(channels)
  const others = groupBy(
    found.filter(({ array }) => !used.has(array)),
    ({ group }) => group,
  )
  return {
    tree: new Map(others.map((own) => [own[0].group, new Map(own.map(({ name, array }) => [name, array]))])),
    tables,
    doubts: [...(isCut ? [CUT_SHORT] : []), ...doubtsAbout(channels), ...doubts],
  }
}
