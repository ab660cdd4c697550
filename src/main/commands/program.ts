// The commands of `hyslab`, with their arguments and flags.
import { Argument, Command, InvalidArgumentError, Option } from 'commander'
import { description, version } from '../../../package.json'
import { runTables } from '../../core/api'
import { InputError } from '../../core/base'
import { dpiLimits } from '../../core/figures/sources'
import { modelLabels } from '../../core/fitting/models/registry'
import { waveformFormats } from '../../core/laboratory/playback'
import { USUAL_PROBE_STEPS } from '../../core/laboratory/probe'
import { maskTables } from '../../core/results/mask-table-titles'
import { ownInputTasks } from '../../core/study/own-input-tasks'
import { readyTasks } from '../../core/study/ready-tasks'
import { reportsJson } from './report'
import { tell } from './tell'

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`)
  }
}

function anyNumber(text: string): number {
  const value = Number(text.trim().replace('−', '-') || NaN)
  if (Number.isFinite(value)) return value
  throw new InvalidArgumentError('Give a number with no unit, such as -2.5 or 1e6.')
}

function cycleChoice(text: string): string | number {
  if (/^(all|first|[1-9]\d{0,5})$/.test(text)) return Number(text) || text
  throw new InvalidArgumentError('Give all, first, or the number of one cycle.')
}

const collect = (next: string, all: string[] = []) => [...all, next]

const study = new Argument('<study>', 'JSON file, "-" for standard input, or the name of a preset')
const studyId = new Option('--study <id>', 'run this study of the project that <study> names')
const changes = new Option('--set <path=json>', 'change a setting; may be repeated').argParser(collect)
const workers = new Option('--workers <n>', 'worker processes (default: one per core)').argParser(
  wholeNumber(1, 1024),
)

function writingWaveform(command: Command, points: string): Command {
  return command
    .option('--points <n>', points, wholeNumber(1, 2 ** 40))
    .addOption(
      new Option('--format <name>', 'the form of the waveform (default: table)').choices(
        Object.keys(waveformFormats),
      ),
    )
    .option('--hold <n>', 'points for each step (default: 1)', wholeNumber(1, 1e9))
    .option('--rate <hz>', 'points a second', anyNumber)
}

const SHORTENED = "the generator's memory: the sections are shortened until the drive fits"

export const program = new Command('hyslab')
  .description(description)
  .version(version)
  .exitOverride()
  .helpCommand(true)
  .configureOutput({ writeErr: (text) => tell(text.trimEnd()) })

/** A command that has something to report, and so can do that as JSON. */
const reporting = (name: string) =>
  program
    .command(name)
    .option('--json', 'print one JSON document on standard output')
    .option('--json-only', 'the same with no messages beside it, and for a failure too')

const perMask = new Option('--per-mask', "add each mask's scores to the JSON")
const fitFigure = new Option('--figure <file>', 'draw the model over the data here: .svg, .pdf or .png')

program.hook('preAction', (_, command) => {
  if (command.opts().perMask && !reportsJson())
    throw new InputError(
      '--per-mask adds to the JSON. Add --json, or for CSV use "hyslab export --table per-mask".',
    )
})

// Each command is loaded on demand, which keeps the others quick to start.
program
  .argument('[project]', 'project folder or zip file to open in the app')
  .action(async (folder?: string) => {
    const { openCommand } = await import('./open')
    await openCommand(
      folder,
      program.commands.map((command) => command.name()),
    )
  })

reporting('run')
  .description('run a study file or a preset')
  .addArgument(study)
  .option('--project <dir>', 'save the run in this project, which is created if need be')
  .option('--csv <file>', 'write the summary here (default: "-", standard output)')
  .addOption(studyId)
  .addOption(new Option('--run <id>', 'repeat this run of the project that <study> names').conflicts('study'))
  .addOption(changes)
  .addOption(workers)
  .addOption(perMask)
  .action(async (source, options) => (await import('./run')).runCommand(source, options))

reporting('presets')
  .description('list the presets')
  .action(async () => (await import('./presets')).presetsCommand())

program
  .command('schema')
  .description('write the JSON Schema of a study file, for an editor')
  .option('--out <file>', 'write it here', '-')
  .action(async (options) => (await import('./schema')).schemaCommand(options))

reporting('runs')
  .description('list the runs of a project, the newest first')
  .argument('<project>', 'project folder')
  .action(async (folder) => (await import('./runs')).runsCommand(folder))

reporting('resume')
  .description('finish the unfinished runs of a project')
  .argument('<project>', 'project folder')
  .addOption(workers)
  .action(async (folder, options) => (await import('./resume')).resumeCommand(folder, options))

writingWaveform(reporting('export'), SHORTENED)
  .description('write a figure, a table, the methods or a report of runs, or the project as a zip file')
  .argument('<project>', 'project folder')
  .option(
    '--out <file>',
    'a .csv, .svg, .pdf, .png, .html, .txt, .tex, .bib or .zip file, or "-" for CSV on standard output',
  )
  .option('--run <id>', 'the run (default: the newest)')
  .addOption(
    new Option('--runs <ids>', 'one figure with a panel for each of these runs, such as ID,ID').conflicts([
      'run',
      'figure',
    ]),
  )
  .addOption(new Option('--figure <name>', 'a figure that the project keeps').conflicts('run'))
  .option('--with-study', 'also write the study of the table or the drive beside it, as NAME.study.json')
  .option(
    '--dpi <n>',
    `resolution of a PNG (default: ${dpiLimits.usual})`,
    wholeNumber(dpiLimits.min, dpiLimits.max),
  )
  .option('--set <path=json>', 'change a figure setting for this file; may be repeated', collect)
  .addOption(
    new Option('--view <name>', "another figure than the run's own").choices([
      'device',
      'point',
      'fit',
      'summary',
    ]),
  )
  .addOption(
    new Option('--table <name>', 'what the CSV holds (default: summary)').choices([
      ...runTables,
      'best-drive',
      'figure',
      ...Object.keys(maskTables),
    ]),
  )
  .option('--point <n>', 'sweep point, from 0, for a view or a table of one mask', wholeNumber(0, 1e9))
  .option('--mask <n>', 'that mask, from 0', wholeNumber(0, 1e9))
  .option('--target <n>', 'target, from 1, in the view of a point', wholeNumber(1, 1e9))
  .action(async (folder, options) => (await import('./export')).exportCommand(folder, options))

reporting('replicate')
  .description('run the whole paper and report on its claims')
  .option('--project <dir>', 'keep the runs and the report in this project, and reuse those that it has')
  .option('--quick', 'use few masks')
  .option('--report <file>', 'write the HTML report here')
  .addOption(workers)
  .action(async (options) => (await import('./replicate')).replicateCommand(options))

const file = new Argument(
  '<file>',
  'a data file: text, a workbook, NumPy, MATLAB, HDF5, TDMS, SPICE raw or JSON',
)

function readingFile(name: string): Command {
  return reporting(name)
    .option('--table <n>', 'the table to use, from 1')
    .option('--encoding <name>', 'such as utf-8, utf-16le or windows-1252')
    .option('--separator <name>', 'comma, semicolon, tab, pipe, spaces or none')
    .option('--decimal <mark>', 'point or comma')
    .option('--first-line <n>', 'the first line of data')
    .option('--last-line <n>', 'the last line of data')
    .option('--header-line <n>', 'the line of the names, or 0 for none')
    .option('--missing <numbers>', 'numbers that mark a gap, such as -99.99,-1, or "none"')
    .option('--gaps <treatment>', 'interpolate or trim')
    .option('--transpose', 'the file has a row for each channel')
}

function readingSweeps(name: string): Command {
  return readingFile(name)
    .option('--drive <column>', 'what was swept, by name or by number from 1')
    .option('--response <column>', 'what was measured')
    .option('--time <column>', 'when, for a device that depends on the rate')
}

readingFile('inspect')
  .addArgument(file)
  .description('show how a data file is read')
  .action(async (file, options) => (await import('./inspect')).inspectCommand(file, options))

readingSweeps('loop')
  .description('fit a model to the sweeps of one device, and write a study that finds its best drive')
  .argument('<files...>', 'data files of any format that "hyslab inspect" reads')
  .addOption(
    new Option('--model <name>', 'auto picks by the error on held-out data')
      .choices(Object.keys(modelLabels))
      .default('auto'),
  )
  .option(
    '--cycles <which>',
    'of repeated tables and column groups: all, first (the named columns), or the number of one',
    cycleChoice,
  )
  .addOption(
    new Option('--magnitude <answer>', 'whether the response was stored without its sign').choices([
      'yes',
      'no',
    ]),
  )
  .addOption(
    new Option('--task <kind>', 'what the study computes')
      .choices(Object.keys(readyTasks))
      .default('capacity'),
  )
  .option('--lines', 'use the nearest two-branch linear model')
  .option('--spread', 'use the cycle-to-cycle spread as threshold noise')
  .option('--noiseless', "do not use the readings' scatter as read-out noise")
  .option('--out <file>', 'write the study here (default: standard output)')
  .option('--minor-loops <file>', 'write the drive that measures the minor loops here, as CSV')
  .option('--report <file>', 'run every task, and write "what this device can compute" here, as HTML')
  .option('--project <dir>', 'keep the runs of --report in this project')
  .addOption(fitFigure)
  .action(async (files, options) => (await import('./loop')).loopCommand(files, options))

readingSweeps('fit')
  .description("fit the parameters of a study's equations to sweeps, and write the fitted study")
  .addArgument(study)
  .argument('<files...>', 'data files of any format that "hyslab inspect" reads')
  .option('--fix <names>', 'parameters to leave as they are, such as tau,g; may be repeated', collect)
  .option('--out <file>', 'write the study here', '-')
  .addOption(changes)
  .addOption(fitFigure)
  .action(async (source, files, options) => (await import('./fit')).fitCommand(source, files, options))

readingSweeps('replay')
  .description("play a file's drive through a study's device")
  .addArgument(study)
  .addArgument(file)
  .option('--out <file>', 'write drive and prediction here, as CSV', '-')
  .addOption(changes)
  .action(async (source, file, options) => (await import('./replay')).replayCommand(source, file, options))

writingWaveform(reporting('probe'), `its length (default: ${USUAL_PROBE_STEPS} steps)`)
  .description('write the drive to measure first, for a signal generator')
  .requiredOption('--from <drive>', 'the lowest drive that the sample can take', anyNumber)
  .requiredOption('--to <drive>', 'the highest', anyNumber)
  .option('--out <file>', 'write it here', '-')
  .action(async (options) => (await import('./probe')).probeCommand(options))

writingWaveform(reporting('drive'), SHORTENED)
  .description("write a study's masked drive, for a signal generator")
  .addArgument(study)
  .option('--out <file>', 'write it here', '-')
  .option('--with-study', 'also write the study of exactly this drive, as NAME.study.json')
  .addOption(
    new Option('--best', "run the study's search first, and write the drive that it picks").conflicts('mask'),
  )
  .option('--mask <n>', 'which mask, from 0', wholeNumber(0, 1e9))
  .addOption(changes)
  .action(async (source, options) => (await import('./drive')).driveCommand(source, options))

/** The flags for a recording of the user's own input, which has no drive's study and no prediction. */
const ofOwnInput = (flags: string, help: string) =>
  new Option(flags, help).conflicts(['study', 'drive', 'report', 'steps'])

readingFile('score')
  .description(
    "score what hardware answered to a drive, beside the drive's prediction, or to an input of your own",
  )
  .addArgument(file)
  .option('--study <file>', 'the study of the drive; of several, the one that was played is found', collect)
  .addOption(
    new Option(
      '--project <dir>',
      "look among this project's drives, and keep the recording and its run there",
    ).conflicts('study'),
  )
  .addOption(ofOwnInput('--input <column>', 'your own input, by name or by number from 1'))
  .addOption(ofOwnInput('--input-file <file>', 'the file of that input, if it is not in the recording'))
  .addOption(
    ofOwnInput('--task <kind>', 'what to score it for (default: memory)').choices(Object.keys(ownInputTasks)),
  )
  .addOption(ofOwnInput('--background <file>', 'take this off the responses'))
  .addOption(ofOwnInput('--save-study <file>', 'write the study that scores your own input here'))
  .option(
    '--response <column>',
    'what the device answered, by name or by number from 1; for your own input also a pattern such as "*_V" or "!ground", and may be repeated',
    collect,
  )
  .option('--drive <column>', 'the drive as it was recorded')
  .option('--set <path=json>', "change a setting of the recording's study; may be repeated", collect)
  .option('--out <file>', 'write the scores here, as CSV', '-')
  .option('--report <file>', 'write the comparison and its methods here, as HTML')
  .option('--steps <file>', 'write the response to each step here, as a measurement for "hyslab loop"')
  .addOption(perMask)
  .action(async (file, options) => (await import('./score')).scoreCommand(file, options))

program
  .command('serve')
  .description('serve the interface to a browser on this machine')
  .argument('[project]', 'project folder (default: ~/hysteresis-lab-project)')
  .option('--port <n>', 'port to listen on (default: any free one)', wholeNumber(0, 65535))
  .addOption(workers)
  .action(async (folder, options) => (await import('./serve')).serveCommand(folder, options))

const jobs = new Option('--jobs <n>', 'how many jobs share the work')
  .argParser(wholeNumber(1, 10_000))
  .makeOptionMandatory()

reporting('slurm')
  .description('run a study as a Slurm job array, or submit what is still missing of it')
  .addArgument(study)
  .requiredOption('--project <dir>', 'project on a file system that the nodes share, created if need be')
  .addOption(jobs)
  .option('--partition <name>', "Slurm's partition")
  .option('--time <limit>', 'time limit of each job, such as 30 or 2:00:00')
  .option('--account <name>', 'the account to charge')
  .option('--cpus <n>', 'cores, and so workers, for each job (default: 1)', wholeNumber(1, 1024))
  .option(
    '--sbatch <option>',
    'any other option of sbatch, such as --sbatch=--mem=4G; may be repeated',
    collect,
  )
  .addOption(studyId)
  .addOption(changes)
  .addOption(new Option('--wait', 'return when the jobs have ended').conflicts('dryRun'))
  .option('--dry-run', 'add the run to the project and print the script, but submit nothing')
  .action(async (source, options) => (await import('./slurm')).slurmCommand(source, options))

// What the script of `slurm` calls.
program
  .command('slurm-job', { hidden: true })
  .argument('<project>')
  .requiredOption('--run <id>')
  .addOption(jobs)
  .requiredOption('--job <n>', 'from 0', wholeNumber(0, 9999))
  .addOption(workers)
  .action(async (folder, options) => (await import('./slurm-job')).slurmJobCommand(folder, options))
