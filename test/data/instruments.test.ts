import { expect, test } from 'vitest'
import { german, I, inspect, numbers, read, sweep, V } from './reading'

const signed = (value: number) =>
  `${value < 0 ? '' : '+'}${value.toExponential(6).toUpperCase()}`.padStart(13)
const analyser =
  'SetupTitle, I/V Sweep\nPrimitiveTest, I/V Sweep\nTestParameter, Channel.Unit, SMU1:HR, SMU2:HR\n' +
  'TestParameter, Measurement.Primary.Start, 0\nTestParameter, Measurement.Primary.Stop, 1.25\n' +
  'TestParameter, Measurement.Primary.Step, 0.5\nTestParameter, Measurement.Bias.Source, 0, 0.1\n' +
  'MetaData, TestRecord.RecordTime, 03/01/2024 10:15:00\nMetaData, TestRecord.IterationIndex, 3\n' +
  'AnalysisSetup, Analysis.Setup.Vector.Graph.XAxis.Left, -2\nDimension1, 8, 8\nDimension2, 1, 1\n' +
  `DataName, V1, I1\n${sweep((v, i) => `DataValue, ${v}, ${i}`)}`
const curve = (number: number) =>
  `CURVE${number}\tTABLE\t8\n\tPt\tT\tVf\tIm\tOver\n\t#\ts\tV vs. Ref.\tA\tbits\n` +
  sweep((v, i, k) => `\t${k}\t${k / 10}\t${v}\t${i}\t...........`)
const potentiostat = `EXPLAIN\nTAG\tCV\nDATE\tLABEL\t3/1/2024\tDate\nVINIT\tPOTEN\t0.5\tF\tInitial E (V)\nRATE\tQUANT\t100\tRate\n${curve(1)}`
const labView = (x: string) =>
  'LabVIEW Measurement\t\nWriter_Version\t2\nReader_Version\t2\nSeparator\tTab\nDate\t2024/03/01\nTime\t10:15:00,25\n***End_of_Header***\t\n\t\n' +
  'Channels\t2\t\t\nSamples\t8\t8\t\nY_Unit_Label\tVolts\tAmps\t\nX0\t0,0E+0\t0,0E+0\t\nDelta_X\t0,1\t0,1\t\n***End_of_Header***\t\t\t\n' +
  `X_Value\tU\tI\tComment\n${german(sweep((v, i, k) => `${x && k}\t${v}\t${i}${k === 0 ? '\tfirst try' : ''}`))}`
const sideSettings = ['Record Length,8', 'Sample Interval,0.001', 'Source,CH1']

test.each([
  ['Keysight B1500', analyser, 'V1', 'I1'],
  ['Gamry', potentiostat, 'Vf', 'Im'],
  ['LabVIEW', labView('x'), 'U', 'I'],
  ['LabVIEW with no X column', labView(''), 'U', 'I'],
  [
    'Keithley buffer',
    `Style,Standard\nAppend Mode,1\nFill Mode,1\nCapacity,100000\nCount,8\nBase Time Seconds,1709288100\nBase Time,03/01/2024 10:15:00.5\nIndex,Reading,Unit,Value,Date,Time\n${sweep((v, i, k) => `${k + 1},${i},Amp DC,${v},03/01/2024,10:15:0${k}`)}`,
    'Value',
    'Reading',
  ],
  [
    'Quantum Design',
    `[Header]\n; VSM data file\nFILEOPENTIME,3918276900.5,03/01/2024,10:15 am\nINFO,4.2,SAMPLE_MASS\nDATATYPE,COMMENT,1\nDATATYPE,TIME,2\nSTARTUPAXIS,X,2\n[Data]\nComment,Time Stamp (sec),Field (Oe),Moment (emu),Map 1,Map 2\n${sweep((v, i, k) => `${k === 3 ? 'centred' : ''},${k},${v},${i},,`)}`,
    'Field (Oe)',
    'Moment (emu)',
  ],
  [
    'Lake Shore',
    `Start Time: 3/1/2024 10:15:00 AM\nSample ID: film 7\nCoercivity (Hci): 12.5 G\nNumber of points:\t8\n\n***DATA***\n\nField(G)\t Moment(emu)\t\n\n${sweep((v, i) => `${v}\t${i}\t`)}`,
    'Field(G)',
    'Moment(emu)',
  ],
  [
    'EC-Lab',
    `EC-Lab ASCII FILE\nNb header lines : 9\n\nRun on channel : 1 (SN 123)\nEC-Lab for windows v11.33 (software)\nEi (V)              0,000\ndE/dt               20,000\n\nmode\tox/red\tEwe/V\t<I>/mA\t\n${german(sweep((v, i) => `2\t1\t${v}\t${i}`))}`,
    'Ewe/V',
    '<I>/mA',
  ],
  ['Tektronix', sweep((v, i, k) => `${sideSettings[k] ?? ','},,  ${v},  ${i},`), 'column4', 'column5'],
  [
    'Rigol',
    `X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-3,2e-6\n${sweep((v, i, k) => `${k},${v},${i},`)}`,
    'CH1',
    'CH2',
  ],
  [
    'Keysight oscilloscope',
    `x-axis,1,2\nsecond,Volt,Volt\n${sweep((v, i, k) => `${k},${v},${i}`)}`,
    '1',
    '2',
  ],
  [
    'Origin',
    `Bias\tCurrent\nV\tmA\nsample A\tfirst run\n${sweep((v, i) => `${v}\t${i}`)}`,
    'Bias',
    'Current',
  ],
  [
    'MicroMag',
    `Number of data      8\n\nSegment   Field\n0000001,+1.5E+00,0000004\n0000002,-1.5E+00,0000008\n\n                               Adjusted\n    Field         Moment        Moment\n     (T)          (Am²)         (Am²)\n${sweep((v, i, k) => `${k === 4 ? '\n' : ''}${[v, i, i].map(signed)}`)}\nData File ends\n`,
    'Field (T)',
    'Moment (Am²)',
  ],
  [
    'a footer of settings',
    `V\tI\tE\n${sweep((v, i) => `${v}\t${i}\t1`)}\t\t\nV_DS = \t-0.6\t\nAverages = \t5\t\n`,
    'V',
    'I',
  ],
  [
    'a header with spaces over tabs',
    `Bias (V) Current (A)\n${sweep((v, i) => `${v}\t${i}`)}`,
    'Bias (V)',
    'Current (A)',
  ],
  ['a header in a comment', `# run 7, 300 K\n# V I\n${sweep((v, i) => `${v} ${i}`)}`, 'V', 'I'],
  [
    'an incomplete header in a comment',
    `# -99.99: none\n#${'bias'.padStart(16)}${'current'.padStart(14)}\n${sweep((v, i, k) => `200${k} ${signed(v)} ${signed(i)}`)}`,
    'bias',
    'current',
  ],
  [
    'German Excel',
    `Messung vom 01.03.2024;;\n;;\nU;I;\n${german(sweep((v, i) => `${v};${i};`))};;\nMittelwert;0,5;\n`,
    'U',
    'I',
  ],
  ['a declared separator', `sep=|\nU|I\n${sweep((v, i) => `${v}|${i}`)}`, 'U', 'I'],
  ['quoted decimal commas', `U,I\n${german(sweep((v, i) => `"${v}","${i}"`))}`, 'U', 'I'],
  [
    'Fortran',
    `  8\n${sweep((v, i) => `${signed(v)} ${signed(i)}`.replaceAll('E', 'D'))}`,
    'column1',
    'column2',
  ],
  ['R row names', `"U" "I"\n${sweep((v, i, k) => `"row ${k}" ${v} ${i}`)}`, 'U', 'I'],
  [
    'a long list of settings',
    `Operator,Ada\n${Array.from({ length: 60 }, (_, k) => `Setting ${k},${k}\n`).join('')}U,I\n${sweep((v, i) => `${v},${i}`)}`,
    'U',
    'I',
  ],
  ['settings and no header', `Gain,10\nPoints,8\n${sweep((v, i) => `${v},${i}`)}`, 'column1', 'column2'],
  [
    'tagged rows between settings',
    `Gain,1,1\nPoints,8,2\n${sweep((v, i) => `D,${v},${i}`)}End,8,2\n`,
    'column2',
    'column3',
  ],
  ['rows indented with a tab', `U\tI\n${sweep((v, i) => `\t${v}\t${i}`)}`, 'U', 'I'],
  ['a comma and a tab', `k,\tU,\tI\n${sweep((v, i, k) => `${k},\t${v},\t${i}`)}`, 'U', 'I'],
  ['a stray quote', `"Sample 5, wafer\nU,I\n${sweep((v, i) => `${v},${i}`)}`, 'U', 'I'],
  ['a rule under the names', `U       I\n-----   -----\n${sweep((v, i) => `${v}   ${i}`)}`, 'U', 'I'],
  [
    'labelled rows after a numeric block',
    `1,2\n3,4\n\nday,U,I\n${sweep((v, i, k) => `day ${k},${v},${i}`)}`,
    'U',
    'I',
  ],
])('%s', (_, text, drive, response) => {
  const found = numbers(text)
  expect([found[drive], found[response]]).toEqual([V, I])
})

test('units come from a row of units or from the names', () => {
  const unitsOf = (header: string) => read(`${header}\n1,2,3\n4,5,6\n`).details.map(({ unit }) => unit)
  expect(unitsOf('t,U,I\ns,(mV),µA')).toEqual(['s', 'mV', 'µA'])
  expect(unitsOf('t [s],ox/red,I/mA')).toEqual(['s', null, 'mA'])
})

test("an oscilloscope's settings are no column of numbers", () => {
  expect(Object.keys(numbers(sweep((v, i, k) => `${sideSettings[k] ?? ','},,${v},${i}`)))).toEqual([
    'column4',
    'column5',
  ])
})

test.each([
  ['Keysight B1500', analyser + analyser, 'V1'],
  ['Gamry', potentiostat + curve(2), 'Vf'],
  ['LabVIEW', `${labView('')}\n${labView('')}`, 'U'],
])('the sweeps of a %s file are offered one by one, and a span of lines joins them', (_, text, drive) => {
  expect(() => read(text)).toThrow(/holds 2 tables.*"table".*1 \(lines \d+ to \d+.*; 2 \(lines/)
  expect(numbers(text, { table: 2 })[drive]).toEqual(V)
  const [{ firstLine }, { lastLine }] = inspect(text).tables
  expect(numbers(text, { firstLine, lastLine })[drive]).toEqual([...V, ...V])
})
