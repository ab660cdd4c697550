// How the attributes of netCDF and of Keysight's oscilloscopes turn the numbers in an HDF5 file into readings.
import type { Dataset, Group } from 'h5wasm'
import { Type } from './hdf5-header'
import { LeftOut, NumberArray } from './tree'
import type { Waveform } from './waveforms'

const MOST_ATTRIBUTE_VALUES = 100

export type Attributes = (name: string) => unknown[]

/** The values of each attribute, and none for one that is absent. */
export function attributesOf({ attrs }: Dataset | Group): Attributes {
  return (name) => {
    const attribute = Object.hasOwn(attrs, name) ? attrs[name] : undefined
    return attribute && attribute.metadata.total_size <= MOST_ATTRIBUTE_VALUES
      ? [attribute.json_value ?? []].flat()
      : []
  }
}

/** Exact as a single and as a double, and no reading in any file. */
const DEFAULT_FLOAT_FILL = 9.969209968386869e36

/** What netCDF leaves where nothing was written. */
function defaultFillOf({ type, size, signed }: Dataset['metadata']): number {
  if (type === Type.float) return DEFAULT_FLOAT_FILL
  return signed ? 1 - 2 ** (8 * size - 1) : 2 ** (8 * size) - 1
}

/**
 * From a stored number to its value, or to NaN for a gap, by the attribute conventions of the NetCDF User's Guide.
 * `fill` is the value that HDF5 gives to unwritten parts of this dataset.
 */
export function netCdfUnpacking(
  { metadata }: Dataset,
  attributes: Attributes,
  { fill, isNetCdf }: { fill?: number; isNetCdf: boolean },
): ((stored: number) => number) | LeftOut {
  const [[scale = 1, ...moreScales], [offset = 0, ...moreOffsets]] = ['scale_factor', 'add_offset'].map(
    (name) => attributes(name).map(Number),
  )
  if (!Number.isFinite(scale + offset) || moreScales.length + moreOffsets.length > 0)
    return new LeftOut(
      'has a scale_factor or add_offset that is not one number. Save the scaled values instead.',
    )
  const isFloat = metadata.type === Type.float
  const isUnsigned = !isFloat && /^true$/i.test(String(attributes('_Unsigned')))
  const asMeant = (stored: number) => (isUnsigned && stored < 0 ? stored + 2 ** (8 * metadata.size) : stored)
  // Marks and bounds are stored values, so one that the type cannot hold is none.
  const stated = (name: string) =>
    attributes(name)
      .filter((value): value is number => (isFloat ? typeof value === 'number' : Number.isInteger(value)))
      .map((value) => (isFloat && metadata.size === 4 ? Math.fround(value) : asMeant(value)))
  const standard = defaultFillOf(metadata)
  // In other files, that integer is the reading of a converter at the end of its range.
  const hasStandardFill = isFloat || fill === standard || (isNetCdf && metadata.size > 1)
  const fills = stated('_FillValue')
  const marks = [...stated('missing_value'), ...(fills.length === 0 && hasStandardFill ? [standard] : fills)]
  const range = stated('valid_range')
  const [low = -Infinity, high = Infinity] =
    range.length === 2 ? range : [stated('valid_min')[0], stated('valid_max')[0]]
  const isScaled = scale !== 1 || offset !== 0
  return (stored) => {
    const value = asMeant(stored)
    if (value < low || value > high || marks.includes(value)) return NaN
    return isScaled ? value * scale + offset : value
  }
}

const KEYSIGHT_UNITS = new Map(
  Object.entries({ Second: 's', Hertz: 'Hz', Volt: 'V', Amp: 'A', Ampere: 'A', Watt: 'W', Ohm: 'Ω' }),
)

/** A segmented acquisition has a dataset such as "Channel 1 Seg2Data" for each trigger. */
const SEGMENT = / ?Seg(\d+)(?=Data$)/

export interface ScopeWaveform extends Waveform {
  segment?: string
  /** Whether the file holds the converter's codes. Floats are in volts already. */
  wasScaled: boolean
}

/** Nothing unless the array is a channel's, in whose group Keysight's oscilloscopes put its timing and its scale. */
export function keysightWaveform(
  ofGroup: Attributes,
  dataset: Dataset,
  array: unknown,
): ScopeWaveform | undefined {
  if (!(array instanceof NumberArray) || array.shape.length !== 1 || array.shape[0] < 2) return undefined
  const [step, start, scale, offset] = ['XInc', 'XOrg', 'YInc', 'YOrg'].map((name) =>
    Number(ofGroup(name)[0]),
  )
  if (!(step > 0) || !Number.isFinite(start + step)) return undefined
  const [unit = 's', valueUnit] = ['XUnits', 'YUnits'].map((name) =>
    KEYSIGHT_UNITS.get(String(ofGroup(name))),
  )
  const wasScaled = dataset.metadata.type === Type.integer && scale !== 0 && Number.isFinite(scale)
  const name = dataset.path.slice(dataset.path.lastIndexOf('/') + 1)
  return {
    name: name.replace(SEGMENT, ''),
    segment: SEGMENT.exec(name)?.[1],
    values: wasScaled ? array.read().map((code) => code * scale + (offset || 0)) : array.read(),
    valueUnit: valueUnit ?? array.details.unit,
    start,
    step,
    unit,
    wasScaled,
  }
}
