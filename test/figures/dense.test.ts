import { decode } from 'fast-png'
import { expect, it } from 'vitest'
import { counting } from '../../src/core/base'
import { hintAt, placeIn } from '../../src/core/figures/drawing/hints'
import { layOutPage } from '../../src/core/figures/drawing/page-layout'
import { rasterImage } from '../../src/core/figures/drawing/raster'
import { thinLine } from '../../src/core/figures/drawing/thinning'
import { runFigure } from '../../src/core/figures/run-figure'
import { axis, resultsWith } from './results'

it('a dense map is an image with each cell in its place, and the pointer still finds the cells', () => {
  const results = resultsWith([axis('x', counting(1, 100), 'log'), axis('y', counting(1, 60))], ['Csum'])
  results.points.forEach(([spread], point) => (spread.median = +(point === 9 * 60 + 44)))
  const page = layOutPage(runFigure(results, {}), {}, (text) => text.length / 2)
  const [{ plot, panel }] = page.frames
  expect(hintAt(page, placeIn(plot, panel.x, panel.y, [10, 45]))).toEqual({
    point: 584,
    metric: 'Csum',
    tip: expect.stringMatching(/^x = 10\ny = 45\n.*: 1\.00 ± 0\.50/),
  })

  const area = { x: 0, y: 0, width: 200, height: 120 }
  const place = (values) => placeIn(area, panel.x, panel.y, values)
  const { data, width } = decode(
    Buffer.from(rasterImage(panel.marks[0].raster, place, area).split(',')[1], 'base64'),
  )
  function colorAt(values) {
    const [x, y] = place(values).map((length) => Math.floor(2 * length))
    return Buffer.from(data.subarray(3 * (y * width + x)).slice(0, 3)).toString('hex')
  }
  // The two ends of viridis.
  expect(
    [
      [10, 45],
      [11, 45],
      [10, 44],
    ].map(colorAt),
  ).toEqual(['fde725', '440154', '440154'])
})

it('a long line keeps its ends and its spikes', () => {
  const points = counting(0, 9999).map((i) => [i / 100, i === 4321 ? 9 : Math.sin(i)])
  const thinned = thinLine(points, 1)
  expect(thinned.length).toBeLessThanOrEqual(400)
  expect(thinned).toEqual(expect.arrayContaining([points[0], points[4321], points[9999]]))
})
