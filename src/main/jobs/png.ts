import { readFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import wasmFile from '@resvg/resvg-wasm/index_bg.wasm?asset'
import crc32 from 'crc-32'
import { InputError, limits } from '../../core/base'
import { FONT_NAME } from '../../core/figures/drawing/text'
import { fontBytes } from './font'
import type { Drawing } from './svg'
import type { BorrowedFont } from './system-fonts'

const POINTS_PER_INCH = 72
const METRES_PER_INCH = 0.0254
/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33

const ready = initWasm(readFileSync(wasmFile))

function chunkOf(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
  chunk.writeUInt32BE(data.length)
  chunk.writeInt32BE(crc32.buf(chunk.subarray(4, -4)), chunk.length - 4)
  return chunk
}

/** The pHYs chunk, from which layout programs and journals' checks read the resolution. */
function resolutionChunk(dpi: number): Buffer {
  const data = Buffer.alloc(9)
  for (const at of [0, 4]) data.writeUInt32BE(Math.round(dpi / METRES_PER_INCH), at)
  data.writeUInt8(1, 8)
  return chunkOf('pHYs', data)
}

/** Text in UTF-8. The five zeros end the keyword, and say that there is no compression, language or translation. */
const textChunk = ([keyword, text]: [string, string]) =>
  chunkOf('iTXt', Buffer.from(`${keyword}\0\0\0\0\0${text}`))

export async function renderPng(
  { svg, width, height }: Drawing,
  borrowed: BorrowedFont[],
  dpi: number,
  metadata: Record<string, string>,
): Promise<Buffer> {
  const [across, down] = [width, height].map((points) => Math.round((points * dpi) / POINTS_PER_INCH))
  if (across * down > limits.imagePixels)
    throw new InputError(
      `${across} × ${down} pixels is over the limit of ${limits.imagePixels / 1e6} million. Lower the dpi, or export a PDF.`,
    )
  await ready
  const sized = svg.replace(/^<svg width="[^"]*" height="[^"]*"/, `<svg width="${across}" height="${down}"`)
  const renderer = new Resvg(sized, {
    background: '#ffffff',
    font: { fontBuffers: [fontBytes, ...borrowed.map(({ bytes }) => bytes)], defaultFontFamily: FONT_NAME },
  })
  const image = renderer.render()
  const png = image.asPng()
  image.free()
  renderer.free()
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    resolutionChunk(dpi),
    ...Object.entries(metadata).map(textChunk),
    png.subarray(HEADER_BYTES),
  ])
}
