import { init, setPlatformAPI } from '../../core/figures/drawing/charts'
import { buildChartOption } from '../../core/figures/drawing/option'
import { layOutPage, type PageLayout, POINTS_PER_MM } from '../../core/figures/drawing/page-layout'
import type { Figure } from '../../core/figures/figure'
import { pageDefaults, type PageSettings } from '../../core/study/figure-settings'
import { measure } from './font'

/** Large enough that ECharts' rounding to whole pixels cannot be seen. */
export const EM = 40

export interface Drawing {
  svg: string
  /** In points. */
  width: number
  height: number
}

// ECharts also takes the height of a tick's label from this: it is the width of a Chinese letter.
setPlatformAPI({ measureText: (text) => ({ width: measure(text) * EM }) })

/** Whoever takes it disposes of it. */
export function chartOf(page: PageLayout) {
  const chart = init(null, null, {
    renderer: 'svg',
    ssr: true,
    width: page.width * EM,
    height: page.height * EM,
  })
  chart.setOption(buildChartOption(page, EM))
  return chart
}

/** `idPrefix` keeps the clip paths of several figures on one page apart. */
export function drawSvg(figure: Figure, settings: PageSettings, idPrefix = 'clip'): Drawing {
  const page = layOutPage(figure, settings, measure)
  const chart = chartOf(page)
  const drawn = chart.renderToSVGString()
  chart.dispose()
  const [width, height] = [page.width, page.height].map(
    (ems) => ems * (settings.fontSize ?? pageDefaults.fontSize),
  )
  const millimetres = (points: number) => `${+(points / POINTS_PER_MM).toFixed(3)}mm`
  const svg = drawn
    .replace(
      /^<svg width="[^"]*" height="[^"]*"/,
      `<svg width="${millimetres(width)}" height="${millimetres(height)}"`,
    )
    // ECharts numbers its classes and ids per process, which would make equal figures differ.
    .replace(/ (class|ecmeta_\w+)="[^"]*"|<style\s*>[^]*?<\/style>/g, '')
    .replace(/( id="|="url\(#)zr\d+/g, `$1${idPrefix}`)
  return { svg, width, height }
}
