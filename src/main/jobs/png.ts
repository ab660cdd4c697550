import { readFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import wasmFile from '@resvg/resvg-wasm/index_bg.wasm?asset'
import crc32 from 'crc-32'
import { InputError, limits } from '../../core/base'
import { FONT_NAME } from '../../core/figures/drawing/text'
import { fontBytes } from './font'
import type { Drawing } from './svg'

const POINTS_PER_INCH = 72
const METRES_PER_INCH = 0.0254
/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33

const ready = initWasm(readFileSync(wasmFile))

/** The pHYs chunk, from which layout programs and journals' checks read the resolution. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9)
  chunk.write('pHYs', 4)
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / METRES_PER_INCH), at)
  chunk.writeUInt8(1, 16)
  chunk.writeInt32BE(crc32.buf(chunk.subarray(4, 17)), 17)
  return chunk
}

export async function renderPng({ svg, width, height }: Drawing, dpi: number): Promise<Buffer> {
  const [across, down] = [width, height].map((points) => Math.round((points * dpi) / POINTS_PER_INCH))
  if (across * down > limits.imagePixels)
    throw new InputError(
      `${across} × ${down} pixels is over the limit of ${limits.imagePixels / 1e6} million. Lower the dpi, or export a PDF.`,
    )
  await ready
  const sized = svg.replace(/^<svg width="[^"]*" height="[^"]*"/, `<svg width="${across}" height="${down}"`)
  const renderer = new Resvg(sized, {
    background: '#ffffff',
    font: { fontBuffers: [fontBytes], defaultFontFamily: FONT_NAME },
  })
  const image = renderer.render()
  const png = image.asPng()
  image.free()
  renderer.free()
  return Buffer.concat([png.subarray(0, HEADER_BYTES), resolutionChunk(dpi), png.subarray(HEADER_BYTES)])
}
