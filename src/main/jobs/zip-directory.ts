// What fflate does not report of a zip file's directory: how the names are encoded.
import { isUtf8 } from 'node:buffer'

const ENTRY = Buffer.from('PK\x01\x02', 'latin1')
/** Where an entry's fields begin. */
const AT = { flags: 8, nameLength: 28, name: 46 }
const UTF8_FLAG = 1 << 11
/** The scan also meets chance signatures within files, whose lengths mean nothing. */
const LONGEST_NAME = 1024

/** The bytes from 128 up in the encoding that the format prescribes for a name without the flag. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0'

/** macOS and Linux tools write UTF-8 and may leave the flag out. Other encodings are hardly ever valid UTF-8. */
function decodeUnflagged(name: Buffer): string {
  if (isUtf8(name)) return name.toString('utf8')
  return [...name].map((byte) => CODE_PAGE_437[byte - 128] ?? String.fromCharCode(byte)).join('')
}

export interface ZipDirectory {
  /** An entry's path with its true letters and forward slashes, from the name that fflate gives it. */
  pathOf(name: string): string
}

export function readZipDirectory(bytes: Uint8Array): ZipDirectory {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const unflagged = new Set<string>()
  for (let at = zip.indexOf(ENTRY); at >= 0 && at + AT.name <= zip.length; at = zip.indexOf(ENTRY, at + 1)) {
    const length = zip.readUInt16LE(at + AT.nameLength)
    // fflate reads such a name as Latin-1.
    if (!(zip.readUInt16LE(at + AT.flags) & UTF8_FLAG) && length <= LONGEST_NAME)
      unflagged.add(zip.toString('latin1', at + AT.name, at + AT.name + length))
  }
  const decode = (name: string) => (unflagged.has(name) ? decodeUnflagged(Buffer.from(name, 'latin1')) : name)
  return { pathOf: (name) => decode(name).replaceAll('\\', '/') }
}
