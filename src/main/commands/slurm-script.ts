import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { InputError } from '../../core/base'
import { posixWord } from '../../core/results/shell-command'
import { buildPaths } from '../build-paths'

export interface SlurmSettings {
  jobs: number
  partition?: string
  time?: string
  account?: string
  cpus?: number
  sbatch?: string[]
}

/** sbatch reads its lines itself: it knows quotes and backslashes, expands nothing, and cannot take a line break. */
function directiveValue(text: string): string {
  if (/\p{Cc}/u.test(text))
    throw new InputError(`Slurm cannot take the control character in ${JSON.stringify(text)}. Remove it.`)
  return /^[\w.,:%/+@-]+$/.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`
}

function directive(option: string): string {
  const [, name, value] = /^(--[a-z][a-z-]*)(?:=(.+))?$/s.exec(option) ?? []
  if (!name)
    throw new InputError(
      `${JSON.stringify(option)} is no option for sbatch. Write its long form, such as --sbatch=--mem=4G.`,
    )
  return `#SBATCH ${name}${value === undefined ? '' : `=${directiveValue(value)}`}`
}

/** The user's options, as sbatch takes them. Those that no script could hold are refused. */
export function requestedOptions({
  partition,
  time,
  account,
  cpus = 1,
  sbatch = [],
}: SlurmSettings): string[] {
  const named = Object.entries({ partition, time, account, 'cpus-per-task': cpus })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `--${name}=${value}`)
  const options = [...named, ...sbatch]
  options.forEach(directive)
  return options
}

/** 0, 1, 2 and 5 as "0-2,5". */
function ranges(rising: number[]): string {
  const starts = rising.filter((job, at) => rising[at - 1] !== job - 1)
  const ends = rising.filter((job, at) => rising[at + 1] !== job + 1)
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]}`)).join(',')
}

/** The name is partly random, since Slurm would follow a link that someone had left under it. */
function logPattern(folder: string): string {
  if (folder.includes('\\'))
    throw new InputError(
      `Slurm cannot write its logs to ${folder}, which has a backslash. Rename that folder.`,
    )
  return join(folder.replaceAll('%', '%%'), `slurm-%A-%a-${randomBytes(4).toString('hex')}.log`)
}

/**
 * The script, and the options that its `#SBATCH` lines hold. `array` lists the jobs that have work left. No text from
 * the study gets into either.
 */
export function slurmJobs(project: string, runId: string, array: number[], settings: SlurmSettings) {
  const options = [
    `--job-name=hyslab-${runId}`,
    `--array=${ranges(array)}`,
    '--ntasks=1',
    `--output=${logPattern(join(project, 'runs', runId))}`,
    ...requestedOptions(settings),
  ]
  const script = [
    '#!/bin/sh',
    ...options.map(directive),
    '',
    `exec ${posixWord(process.execPath)} ${posixWord(buildPaths.cli)} slurm-job ${posixWord(project)} \\`,
    `  --run=${posixWord(runId)} --jobs=${settings.jobs} --job="$SLURM_ARRAY_TASK_ID" --workers="\${SLURM_CPUS_PER_TASK:-1}"`,
    '',
  ].join('\n')
  return { script, options }
}
