// Chinese, Japanese and Korean fonts are too large to bundle, so a PDF or a PNG borrows one from the computer.
import { readdirSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, join } from 'node:path'
import { create } from 'fontkit'

export interface BorrowedFont {
  bytes: Buffer
  /** Which font of the file, if that is a collection. */
  member?: string
  letters: string[]
}

/** How the files of regular sans-serif fonts begin, on Linux, Windows and macOS. The first to have a letter gives it. */
const FILE_NAMES = [
  /^(NotoSans(CJK\w*|JP|SC|TC|KR)|SourceHanSans\w*)-Regular\./,
  /^(wqy-|DroidSansFallback|ipa(ex)?gp?\.|NanumGothic\.)/,
  /^(msyh|YuGothR|msgothic|malgun)\./i,
  /^(Arial Unicode|Hiragino Sans GB|AppleSDGothicNeo)\./,
]

function listFontFiles(): string[] {
  const { WINDIR, XDG_DATA_HOME = join(homedir(), '.local/share') } = process.env
  const folders = [
    join(XDG_DATA_HOME, 'fonts'),
    join(homedir(), '.fonts'),
    '/usr/local/share/fonts',
    '/usr/share/fonts',
    '/System/Library/Fonts',
    ...(WINDIR ? [join(WINDIR, 'Fonts')] : []),
  ]
  const files = folders.flatMap(
    (folder) =>
      orNothing(() =>
        readdirSync(folder, { recursive: true, encoding: 'utf8' })
          .sort()
          .map((file) => join(folder, file)),
      ) ?? [],
  )
  return FILE_NAMES.flatMap((name) => files.filter((file) => name.test(basename(file))))
}

/** A folder or a font that cannot be read only leaves its letters missing, of which the export warns. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

function borrowFrom(file: string, wanted: string[]): BorrowedFont {
  const bytes = readFileSync(file)
  const opened = create(bytes)
  const font = 'fonts' in opened ? opened.fonts[0] : opened
  return {
    bytes,
    member: ('fonts' in opened && font.postscriptName) || undefined,
    letters: wanted.filter((letter) => font.hasGlyphForCodePoint(letter.codePointAt(0)!)),
  }
}

/** Fonts for these letters, and the letters that none has. */
export function borrowFonts(letters: string[]): { fonts: BorrowedFont[]; missing: string[] } {
  const fonts: BorrowedFont[] = []
  let missing = letters
  for (const file of letters.length > 0 ? listFontFiles() : []) {
    const font = missing.length > 0 ? orNothing(() => borrowFrom(file, missing)) : undefined
    if (!font?.letters.length) continue
    fonts.push(font)
    missing = missing.filter((letter) => !font.letters.includes(letter))
  }
  return { fonts, missing }
}
