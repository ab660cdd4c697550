// Which files belong together, and in which order. Only their names tell.
import { applicable, formatCount, formatFew, groupBy, InputError } from '../../base'
import { matchesPattern } from '../patterns'
import { namesInWords, printable } from '../wording'

const NUMBER = /(\d+(?:\.\d+)?)/
const LITTER = /(^|\/)(\.|~\$|(__MACOSX|Thumbs\.db|ehthumbs\.db|desktop\.ini|Icon\r)(\/|$))/i
/** Programs often save a plot beside each file of readings. */
const PICTURE = /\.(png|jpe?g|gif|bmp|tiff?|svg|pdf|fig)$/i

const isLitter = (path: string) => LITTER.test(path)
export const lastPartOf = (path: string) => path.split(/[\\/]/).at(-1)!

const compare = <T>(a: T, b: T) => (a < b ? -1 : a > b ? 1 : 0)

/** Numbers go by their values, and letters by their codes, whatever their case. No locale has a say. */
export function inNaturalOrder<T>(items: T[], nameOf: (item: T) => string): T[] {
  const keyed = items.map((item) => {
    const name = nameOf(item).normalize()
    // Without its ending, "scan.txt" comes before "scan_2.txt" and "scan2.txt".
    const parts = name
      .toLowerCase()
      .replace(/\.[a-z]\w*$/, '')
      .split(NUMBER)
    return { item, name, key: parts.map((part, p) => (p % 2 ? Number(part) : part)) }
  })
  keyed.sort((a, b) => {
    const at = a.key.findIndex((part, p) => part !== b.key[p])
    const order = at in b.key ? compare(a.key[at], b.key[at]) : a.key.length - b.key.length
    return order || compare(a.name, b.name)
  })
  return keyed.map(({ item }) => item)
}

export const namesMatching = (pattern: string, names: string[]) =>
  names.filter((name) => !isLitter(name) && matchesPattern(name.normalize(), pattern.normalize()))

/** The sets of names that are equal but for their numbers, the largest first. 45, -45.7 and 45_788 are one number each. */
export function familiesOf(names: string[]): string[][] {
  const likeness = (name: string) => name.toLowerCase().replace(/[-+]?\d+([._,pe]?[-+]?\d+)*/g, '0')
  const data = names.filter((name) => !isLitter(name) && !PICTURE.test(name))
  return groupBy(inNaturalOrder(data, String), likeness).sort((a, b) => b.length - a.length)
}

export const describeLeftOutFiles = (names: string[]) =>
  names.length > 0 ? [`Left out, as not named like the other files: ${namesInWords(names)}.`] : []

/** The largest family among the files of the folder or archive `source`, with a note on the others. */
export function chooseFamily(source: string, all: string[]): { names: string[]; notes: string[] } {
  const [names = [], ...others] = familiesOf(all)
  if (names.length === 0) throw new InputError(`${printable(source)} holds no data files. Check the path.`)
  if (others.at(0)?.length === names.length)
    throw new InputError(
      `${printable(source)} holds as many files of one kind as of another: ${namesInWords([names[0], others[0][0]])}. Name one file, or a pattern such as "scan_*.txt" in an unpacked folder.`,
    )
  return { names, notes: describeLeftOutFiles(others.flat()) }
}

/** The files are counted by the first number in which their names differ. `names` are in order. */
export function numberingDoubts(names: string[]): string[] {
  const numbers = names.map((name) => (name.match(new RegExp(NUMBER, 'g')) ?? []).map(Number))
  const place = numbers[0].findIndex((first, p) => numbers.some((own) => own[p] !== first))
  const counts = numbers.map((own) => own[Math.max(0, place)])
  if (!counts.every(Number.isSafeInteger)) return []
  const rises = counts.slice(1).map((count, f) => count - counts[f])
  const repeats = names.filter((_, f) => rises[f] === 0 || rises[f - 1] === 0)
  const step = Math.min(...rises.filter((rise) => rise > 0))
  const holes = rises.flatMap((rise, f) =>
    rise > step ? `${counts[f] + step}${rise > 2 * step ? ` to ${counts[f + 1] - step}` : ''}` : [],
  )
  // Times of day or swept values seldom rise by the same step.
  const isCount = 2 * holes.length <= rises.length
  return applicable([
    isCount &&
      holes.length > 0 &&
      `The numbers of the ${formatCount(names.length)} files skip ${formatFew(holes, 8)}. If each file is a sample, all later ones are out of step with their input. Add what is missing.`,
    repeats.length > 0 &&
      `Files share a number: ${namesInWords(repeats)}. If each file is a sample, all later ones are out of step with their input. Remove the repeats, or narrow the pattern.`,
  ])
}
