import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { InputError } from '../../core/base'
import { realPath } from '../disk'

export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path)
  return route.split(sep)[0] !== '..' && !isAbsolute(route)
}

/**
 * The full path of `name` in a project whose real path is `folder`. A project may come from anyone, so neither
 * `..` nor a link may lead out of it.
 */
export function confine(folder: string, name: string): string {
  if (name.includes('\0')) throw new InputError(`${JSON.stringify(name)} cannot be a file's name. Rename it.`)
  const path = resolve(folder, name)
  if (isWithin(folder, path) && isWithin(folder, realPath(path))) return path
  const message = `"${name}" leads outside the project. Import or copy it into the project folder instead.`
  throw new InputError(message)
}

/** The nearest first. */
export const ancestorsOf = (path: string): string[] =>
  dirname(path) === path ? [] : [dirname(path), ...ancestorsOf(dirname(path))]
