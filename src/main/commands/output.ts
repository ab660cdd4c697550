import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { InputError } from '../../core/base'
import { writeWhole } from '../files'

export const STANDARD_OUTPUT = '-'

/** Refuses a bad destination now, rather than after hours of computing. `inputs` must not be overwritten. */
export function checkDestination(file: string, inputs: string[]): void {
  if (file === STANDARD_OUTPUT) return
  let nearest = resolve(file)
  const stats = statSync(nearest, { throwIfNoEntry: false })
  if (stats?.isDirectory()) throw new InputError(`${file} is a folder. Name a file for the output.`)
  if (stats?.isFile() && inputs.some((input) => realpathSync(input) === realpathSync(file)))
    throw new InputError(`${file} is an input of this study. Choose another name for the output.`)
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest)
  accessSync(nearest, constants.W_OK)
}

export function writeOutput(file: string, contents: string | Uint8Array): void {
  if (file === STANDARD_OUTPUT) return void process.stdout.write(contents)
  mkdirSync(dirname(resolve(file)), { recursive: true })
  writeWhole(file, contents)
}
