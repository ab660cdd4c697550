import { InputError } from '../core/base'

const PATH_MISTAKES: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  EISDIR: 'is a folder. Name a file instead.',
  ENOTDIR: 'has a file where a folder should be. Check the path.',
  EEXIST: 'is a file where a folder should be. Choose another name.',
  ENAMETOOLONG: 'is too long a name. Choose a shorter one.',
  ELOOP: 'is a link that leads in a circle. Replace it with the file itself.',
  EACCES: 'is closed to you. Change its permissions, or choose another place.',
  EPERM: 'is closed to you. Close any program that has it open, or choose another place.',
  EBUSY: 'is in use. Close the program that has it open, or choose another place.',
  EROFS: 'is on a read-only disk. Choose another place.',
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** Anything thrown, as an error fit to show. It is an InputError when the user can mend a setting or a path. */
export function explain(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error))
  const { code = '', path } = error as NodeJS.ErrnoException
  if (path && Object.hasOwn(PATH_MISTAKES, code)) return new InputError(`${path} ${PATH_MISTAKES[code]}`)
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code))
    return new Error(
      'The disk is full, or your quota is used up. Free some space, then try again. What was saved before is intact.',
    )
  return error
}
