// Formats that are recognised and not read, with the way from each to one that is.
/* eslint-disable no-control-regex -- these patterns match bytes */
import { openingOf } from './signatures'
import { Unreadable } from './unreadable'

const FROM_SCOPE = 'On the oscilloscope, save the waveform again with CSV as its format.'
const UNPACK = 'Unpack it, and open the file within.'

const FORMATS: [opening: RegExp, name: string, advice: string][] = [
  [
    /^CPYU?A \d/,
    'an Origin project or workbook',
    'In Origin, show the worksheet and choose File → Export → ASCII.',
  ],
  [
    /^BIO-LOGIC MODULAR FILE/,
    'a BioLogic .mpr file',
    'In EC-Lab, choose Experiment → Export as Text, and open the .mpt file.',
  ],
  [/^TDSh/, 'the index of a TDMS file, with no readings', 'Open the .tdms file beside it.'],
  [/^RSRC\r\n/, 'a LabVIEW program', 'Open the .tdms or .lvm file that it writes.'],
  [/^..:WFM#\d/s, 'a Tektronix .wfm waveform', FROM_SCOPE],
  [/^:WFM(P|PRE|O|OUTPRE):/, 'a Tektronix .isf waveform', FROM_SCOPE],
  [/^.{0,32}WAVEDESC\0/s, 'a LeCroy .trc waveform', FROM_SCOPE],
  [/^(AG|RG)\d\d.{4,12}\0\0/s, 'a Keysight or Rigol .bin waveform', FROM_SCOPE],
  [
    /^ABF[ 2].*\0/s,
    'an Axon .abf recording',
    'In Clampfit, choose File → Save As, with Axon Text File as the type.',
  ],
  [/^Octave-1-[LB]/, "in Octave's own binary format", 'In Octave, save it again with save -v7.'],
  [/^CDF[\x01\x02\x05]/, 'a netCDF 3 file', 'Convert it with nccopy -k nc4, or save it as CSV.'],
  [/^\x0e\x03\x13\x01/, 'an HDF4 file', 'Convert it with h4toh5.'],
  [/^PAR1\x15/, 'a Parquet file', 'In pandas, write it with read_parquet(…).to_csv(…).'],
  [/^ARROW1\0/, 'an Arrow or Feather file', 'In pandas, write it with read_feather(…).to_csv(…).'],
  [
    /^\x80[\x02-\x05]/,
    'a Python pickle',
    'In Python, save its arrays with numpy.savez, or its table with to_csv.',
  ],
  [/^RD[XA][23]\n/, 'an R data file', 'In R, save its table with write.csv.'],
  [
    /^SQLite format 3\0/,
    'an SQLite database',
    'Export the table as CSV, with the program that wrote it or with sqlite3 -csv -header.',
  ],
  [/^\x1f\x8b/, 'compressed with gzip', UNPACK],
  [/^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ)/, 'a compressed archive', UNPACK],
  [/^RIFF....WAVE/s, 'a WAV recording', 'Save its samples as CSV or as a NumPy array.'],
  [
    /^(%PDF-|\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|GIF8[79]a)/,
    'a picture or a PDF',
    'Export the numbers behind it as CSV, from the program that made it.',
  ],
]

export function refuseUnreadFormat(bytes: Uint8Array): void {
  const opening = openingOf(bytes, 64)
  const [, name, advice] = FORMATS.find(([pattern]) => pattern.test(opening)) ?? []
  if (name) throw new Unreadable(`is ${name}, which cannot be read here. ${advice}`)
}

/** Read as a text table, Octave's variables would run together in one column. */
export function refuseOctaveText(bytes: Uint8Array): void {
  if (
    openingOf(bytes, 19) === '# Created by Octave' &&
    /^# name: [^]*^# name: /m.test(new TextDecoder().decode(bytes))
  )
    throw new Unreadable(
      "holds several variables in Octave's own text format, which cannot be read here. In Octave, save it again with save -v7.",
    )
}
