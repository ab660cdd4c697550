import { encode } from 'fast-png'
import type { Raster, XY } from '../figure'
import type { Rect } from './frame'

/** In an export a unit is a fortieth of the font size, so at 8 pt this makes 720 dots per inch. */
const PIXELS_PER_UNIT = 2
const MOST_PIXELS = 3000

/** Where the edges of a raster's columns, and of its rows, lie on the page. */
export function placeEdges({ edges: [xs, ys] }: Raster, place: (values: XY) => XY): [number[], number[]] {
  return [xs.map((x) => place([x, ys[0]])[0]), ys.map((y) => place([xs[0], y])[1])]
}

/** The cell between whose edges a place lies, or −1. The edges may rise or fall. */
export const cellAt = (edges: number[], at: number) =>
  edges.findIndex((edge, i) => i + 1 < edges.length && (at - edge) * (at - edges[i + 1]) <= 0)

/** The cell under each pixel from `from` on, for `length` units. */
function cellsOfPixels(edges: number[], from: number, length: number): number[] {
  const count = Math.min(MOST_PIXELS, Math.ceil(length * PIXELS_PER_UNIT))
  return Array.from({ length: count }, (_, pixel) => cellAt(edges, from + ((pixel + 0.5) * length) / count))
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
}

/** The raster as a PNG that fills the plot, as a data address. Its pixels are even, though the cells need not be. */
export function rasterImage(raster: Raster, place: (values: XY) => XY, plot: Rect): string {
  const [xs, ys] = placeEdges(raster, place)
  const [columns, rows] = [cellsOfPixels(xs, plot.x, plot.width), cellsOfPixels(ys, plot.y, plot.height)]
  const data = new Uint8Array(3 * columns.length * rows.length).fill(0xff)
  rows.forEach((row, y) =>
    columns.forEach((column, x) => {
      if (row < 0 || column < 0) return
      const [color, at] = [raster.colors[column * (ys.length - 1) + row], 3 * (y * columns.length + x)]
      data[at] = color >> 16
      data[at + 1] = color >> 8
      data[at + 2] = color
    }),
  )
  return `data:image/png;base64,${toBase64(encode({ width: columns.length, height: rows.length, data, channels: 3 }))}`
}
