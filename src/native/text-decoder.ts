/**
 * Some releases of Node, such as 23.4, decode Latin-1 and Windows-1252 to a Buffer of UTF-8 instead of a string.
 * Neither our readers nor the font library could then work. On any other release this does nothing.
 */
export function mendTextDecoder(): void {
  if (typeof new TextDecoder('latin1').decode(Uint8Array.of(65)) === 'string') return
  const { decode } = TextDecoder.prototype
  TextDecoder.prototype.decode = function (...input) {
    return String(decode.apply(this, input))
  }
}
