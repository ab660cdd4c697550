// Files of the formats for which no free program is at hand, built from their specifications.
import { readFileSync } from 'node:fs'

export const fixture = (name) => readFileSync(new URL(`../fixtures/formats/${name}`, import.meta.url))

const bytesOf = (array) => Buffer.from(array.buffer)
export const words = (...values) => bytesOf(Uint32Array.from(values))
export const doubles = (...values) => bytesOf(Float64Array.from(values))

/** Seconds since 1904, and their fraction. */
export const timestamp = (seconds, fraction = 0) =>
  bytesOf(BigUint64Array.of(BigInt(Math.round(fraction * 2 ** 64)), BigInt(seconds)))

/** A property may be a text, a number, or its type's code with its bytes. `flags` are those of the table of contents: 2 for metadata, 4 for a new list, 8 for data, 32 interleaved, 64 big-endian. */
export function tdmsSegment(objects, data, flags = 14) {
  const u32 = (...values) => (flags & 64 ? words(...values).swap32() : words(...values))
  const u64 = (value) => (flags & 64 ? u32(0, value) : u32(value, 0))
  const text = (value) => [u32(Buffer.byteLength(value)), Buffer.from(value)]
  const indexOf = ({ type, count, offset }) => {
    if (offset !== undefined)
      return [u32(0x1269, 0xffffffff, 1), u64(count), u32(1, 3, 0, offset, 0, 0, 1, 4)]
    return type ? [u32(20, type, 1), u64(count)] : [u32(0)]
  }
  const describe = ({ path, properties = {}, ...index }) => [
    ...text(path),
    ...indexOf(index),
    u32(Object.keys(properties).length),
    ...Object.entries(properties).flatMap(([name, value]) => [
      ...text(name),
      ...(typeof value === 'string'
        ? [u32(0x20), ...text(value)]
        : Array.isArray(value)
          ? [u32(value[0]), value[1]]
          : [u32(10), doubles(value)]),
    ]),
  ]
  const metadata = Buffer.concat(flags & 2 ? [u32(objects.length), ...objects.flatMap(describe)] : [])
  const leadIn = [
    Buffer.from('TDSm'),
    words(flags),
    u32(4713),
    u64(metadata.length + data.length),
    u64(metadata.length),
  ]
  return Buffer.concat([...leadIn, metadata, data])
}

/** Channels of doubles by "group/name", in one segment. `late` is the start time, in seconds after a day in 2024. */
export function tdmsWaveforms(
  channels: Record<string, { values: number[]; step?: number; offset?: number; late?: number }>,
) {
  const objects = Object.entries(channels).map(([path, { values, step, offset, late }]) => ({
    path: `/'${path.replace('/', "'/'")}'`,
    type: 10,
    count: values.length,
    properties: {
      ...(step && { wf_increment: step }),
      ...(offset && { wf_start_offset: offset }),
      ...(late !== undefined && { wf_start_time: [0x44, timestamp(3.8e9 + Math.floor(late), late % 1)] }),
    },
  }))
  return tdmsSegment(objects, doubles(...Object.values(channels).flatMap(({ values }) => values)))
}

const [first, second] = ["/'g'/'Dr. T''s'", "/'g'/'I'"]
const timing = { wf_increment: 0.25 }

export const tdmsSamples = {
  waveforms: tdmsWaveforms({
    'g/V': { values: [0, 1, 2, 3, 4, 5, 6], step: 0.5, late: 0 },
    'g/I': { values: [10, 20, 30, 40], step: 1, late: 0.75 },
  }),
  extended: tdmsSegment(
    [
      {
        path: "/'g'/'x'",
        type: 11,
        count: 2,
        properties: { gain: [11, Buffer.alloc(10, 1)], unit_string: 'V' },
      },
      { path: "/'g'/'V'", type: 3, count: 2 },
    ],
    Buffer.concat([Buffer.alloc(20), words(1, 2)]),
  ),
  incremental: Buffer.concat([
    tdmsSegment(
      [
        { path: first, type: 3, count: 2, properties: { ...timing, unit_string: 'V' } },
        { path: second, type: 3, count: 2, properties: timing },
      ],
      words(1, 2, -1, -2, 3, 4, -3, -4),
    ),
    tdmsSegment([], words(5, 6, -5, -6), 8),
    tdmsSegment([{ path: second, type: 3, count: 1 }], words(-7)),
    tdmsSegment([{ path: first, type: 3, count: 1 }], words(7)),
  ]),
  interleaved: tdmsSegment(
    [
      { path: "/'g'/'a'", type: 3, count: 3 },
      { path: "/'g'/'b'", type: 10, count: 3 },
    ],
    Buffer.concat([1, 2, 3].flatMap((k) => [words(k).swap32(), doubles(k - 0.5).swap64()])),
    14 + 32 + 64,
  ),
  daqmx: tdmsSegment(
    [
      {
        path: "/'g'/'ai0'",
        count: 3,
        offset: 0,
        properties: {
          NI_Scaling_Status: 'unscaled',
          'NI_Scale[1]_Scale_Type': 'Polynomial',
          'NI_Scale[1]_Polynomial_Coefficients_Size': 3,
          ...Object.fromEntries(
            [1, 2, 3].map((term, i) => [`NI_Scale[1]_Polynomial_Coefficients[${i}]`, term]),
          ),
          'NI_Scale[1]_Polynomial_Input_Source': 0,
          'NI_Scale[2]_Scale_Type': 'Linear',
          'NI_Scale[2]_Linear_Slope': 0.5,
          'NI_Scale[2]_Linear_Y_Intercept': -1,
          'NI_Scale[2]_Linear_Input_Source': 1,
        },
      },
      { path: "/'g'/'ai1'", count: 3, offset: 2 },
    ],
    bytesOf(Int16Array.of(1, 10, 2, 20, -1, 30)),
    14 + 32 + 128,
  ),
}

/** Two runs that are saved from 2 s on. LTspice marks one point by the sign of its time. */
export function ltspiceRaw(form) {
  const [time, voltage] = [
    [0, -0.5, 1, 0, 1],
    [1, 2, 3, 4, 5],
  ]
  const header = `Title: * C:\\Lüdge\\a.asc\nPlotname: Transient Analysis\nFlags: real forward stepped ${form}\nNo. Variables: 2\nNo. Points:   5\nOffset:   2.0e+00\nCommand: Linear Technology Corporation LTspice XVII\nVariables:\n\t0\ttime\ttime\n\t1\tV(µ)\tvoltage\n`
  if (form === 'text')
    return Buffer.from(
      `${header}Values:\n${time.map((t, k) => `${k}\t\t${t}\n\t${voltage[k]}\n`).join('')}`,
      'utf16le',
    )
  const times = time.map((t) => doubles(t))
  const volts = voltage.map((v) => (form === 'double' ? doubles(v) : bytesOf(Float32Array.of(v))))
  const points = form === 'fastaccess' ? [...times, ...volts] : times.flatMap((t, k) => [t, volts[k]])
  return Buffer.concat([Buffer.from(`${header}Binary:\n`, 'utf16le'), ...points])
}

/** A plot in text, with two points of time, V(a) and V(b). `lines` go into its header. */
export const spiceText = (lines = '', lastVariable = 'V(b)\tvoltage') =>
  `Title: x\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 3\nNo. Points: 2\n${lines}Variables:\n\t0\ttime\ttime\n\t1\tV(a)\tvoltage\n\t2\t${lastVariable}\nValues:\n0\t0\n\t4\n\t1\n1\t1\n\t8\n\t0\n`
