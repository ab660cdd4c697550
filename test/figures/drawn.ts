import { layOutPage } from '../../src/core/figures/drawing/page-layout'
import { measure as measureAfresh } from '../../src/main/jobs/font'
// This also has ECharts measure text as it does for an export.
import { chartOf, EM } from '../../src/main/jobs/svg'

const widths = new Map()
const measure = (text) => widths.get(text) ?? widths.set(text, measureAfresh(text)).get(text)

/** The SVG, and the box of each text in it as ECharts has placed it. */
export function draw(figure, settings) {
  const page = layOutPage(figure, settings, measure)
  const chart = chartOf(page)
  const svg = chart.renderToSVGString()
  const spans = chart
    .getZr()
    .storage.getDisplayList(true)
    .filter(({ type, style }) => type === 'tspan' && style.text)
  const boxes = spans.map((span) => {
    const { text, x = 0, y = 0, textAlign, fontSize } = span.style
    const width = measure(text) * parseFloat(fontSize)
    const left = x - width * { left: 0, center: 0.5, right: 1 }[textAlign]
    const corners = [
      [left, y - parseFloat(fontSize) / 2],
      [left + width, y + parseFloat(fontSize) / 2],
    ].map((corner) => span.transformCoordToGlobal(...corner))
    const [[x0, x1], [y0, y1]] = [0, 1].map((i) =>
      corners.map((corner) => corner[i] / EM).sort((a, b) => a - b),
    )
    return { text, x0, x1, y0, y1 }
  })
  chart.dispose()
  return { svg, boxes, page }
}

export function faultsOf({ boxes, page }) {
  const overlap = (a, b) =>
    Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0) > 0.02 && Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0) > 0.02
  const plots = page.frames.map(({ plot: { x, y, width, height } }) => ({
    x0: x,
    x1: x + width,
    y0: y,
    y1: y + height,
  }))
  const isWithin = (a, b) => a.x0 >= b.x0 && a.x1 <= b.x1 && a.y0 >= b.y0 && a.y1 <= b.y1
  return boxes.flatMap((box, i) => [
    ...(plots.some((plot) => overlap(box, plot) && !isWithin(box, plot))
      ? [`"${box.text}" crosses a frame`]
      : []),
    ...(box.x0 < 0 || box.y0 < 0 || box.x1 > page.width || box.y1 > page.height
      ? [`"${box.text}" is clipped`]
      : []),
    ...boxes
      .slice(0, i)
      .filter((other) => overlap(box, other))
      .map(({ text }) => `"${box.text}" overlaps "${text}"`),
  ])
}
