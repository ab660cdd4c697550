import { dirname, parse, relative, resolve } from 'node:path'
import { blamingTransposed } from '../../core/data/transpose'
import { printable } from '../../core/data/wording'
import { loopReport } from '../../core/fitting/report'
import { MODEL_LIMIT, readyStudy, type ReadyTask } from '../../core/study/ready-studies'
import { type Flags, settingsOf } from './inspect'
import { checkOutput, STANDARD_OUTPUT, writeOutput } from './output'
import { tell } from './session'
import { readDataFile } from './study-source'

interface LoopOptions extends Flags {
  drive?: string
  response?: string
  task: ReadyTask
  magnitude?: 'yes' | 'no'
  lines?: boolean
  spread?: boolean
  noiseless?: boolean
  out: string
}

export function loopCommand(
  file: string,
  { drive, response, task, magnitude, lines, spread, noiseless, out, ...flags }: LoopOptions,
): Promise<void> {
  checkOutput(out, { inputs: [file] })
  const settings = settingsOf(flags)
  const { table } = readDataFile(file, settings)
  const column = (word?: string) =>
    word && /^\d+$/.test(word) && !table.columns.includes(word) ? Number(word) : word
  const chosen = {
    import: settings,
    drive: column(drive),
    response: column(response),
    magnitude: magnitude && magnitude === 'yes',
  }
  const report = blamingTransposed({ device: table }, () => loopReport(chosen, table))
  for (const line of [
    `${report.response} against ${report.drive}`,
    ...report.findings,
    ...report.notes,
    MODEL_LIMIT,
  ])
    tell(printable(line))

  const named = out === STANDARD_OUTPUT ? resolve(file) : relative(dirname(resolve(out)), resolve(file))
  const fitted = {
    kind: 'measured',
    file: named,
    import: settings,
    drive: report.drive,
    response: report.response,
    magnitude: report.magnitude,
  }
  const device = {
    ...(lines ? report.straightDevice : fitted),
    thresholdNoise: spread ? report.thresholdSpread : undefined,
  }
  return writeOutput(
    out,
    `${JSON.stringify(readyStudy(parse(file).name, device, report.driveRange, task, noiseless ? undefined : report.readoutNoise), null, 2)}\n`,
  )
}
