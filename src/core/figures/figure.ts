// A figure as plain data, in the units of what it shows. `drawing/` turns it into an ECharts option.
import type { Dash, LegendCorner, LegendSide, Marker } from '../study/figure-settings'

export type XY = [x: number, y: number]

export interface Tick {
  value: number
  label: string
}

export interface Scale {
  /** The key of this scale's label and limits in the figure settings. */
  quantity: string
  name: string
  min: number
  max: number
  log?: boolean
  wholeNumbers?: boolean
  /** Its values are moments, in milliseconds from 1970. */
  isDate?: boolean
  /** For categories. Other scales get as many ticks as fit. */
  ticks?: Tick[]
  /** Categories that count, such as C₁, C₂, C₃, are thinned like numbers. Others have names, which are all shown. */
  isCounted?: boolean
}

/** What the pointer finds on a mark. A click opens the sweep point `point`, on the metric with the id `metric`. */
export interface Hint {
  tip?: string
  point?: number
  metric?: string
}

export interface Box extends Hint {
  from: XY
  to: XY
  color: string
}

export interface Dot extends Hint {
  at: XY
}

/** A map with too many cells to draw one by one. Lists of cells go column by column, from the lowest row up. */
export interface Raster {
  /** One more than there are columns, and than there are rows. */
  edges: [x: number[], y: number[]]
  /** As 0xRRGGBB. A cell with no result is white. */
  colors: number[]
  /** What the pointer finds, as numbers, which take far less room than a text for each cell. */
  hints: {
    names: [x: string, y: string, value: string]
    values: [x: number[], y: number[]]
    points: number[]
    medians: number[]
    mads: number[]
    counts: number[]
  }
}

export type Mark =
  /** A null breaks the line. */
  | { kind: 'line'; points: (XY | null)[]; color: string; dash?: Dash; weight?: number }
  | { kind: 'area'; outline: XY[]; color: string; opacity: number }
  | { kind: 'boxes'; boxes: Box[] }
  | { kind: 'raster'; raster: Raster }
  /** A ring stands out on any colour. `size` is the radius in units of the font size. */
  | { kind: 'dots'; dots: Dot[]; color: string; size: number; isRing?: boolean; marker?: Marker }
  | { kind: 'whiskers'; whiskers: { x: number; low: number; high: number }[] }
  | { kind: 'arrow'; from: XY; to: XY }
  /** A number in each cell of a grid whose cells are one unit wide, if there is room for all. */
  | { kind: 'counts'; counts: { at: XY; count: number; color: string }[] }

export interface Panel {
  /** The key of this panel's title in the figure settings. */
  key: string
  title?: string
  /** The id of the metric that all its marks show, which they then need not name. */
  metric?: string
  /** A result that follows the title, and stays when the title is changed. */
  remark?: string
  x: Scale
  y: Scale
  marks: Mark[]
  /** Its width, in that of an ordinary plot beside it. */
  breadth?: number
  /** Its marks lie behind the panel's own. */
  secondY?: { scale: Scale; marks: Mark[] }
  /** `isPassed` tells of each end whether values lie beyond it, and so have its colour. */
  colorBar?: { scale: Scale; colors: string[]; isPassed: [low: boolean, high: boolean] }
  /** Arrowheads on the outside of the frame, which show where a line runs without covering anything. */
  pointers?: { at: XY; towards: XY }[]
  legend?: { corner: LegendCorner; entries: LegendEntry[] }
}

/** The radius of a marker that the user has chosen, in units of the font size. */
export const MARKER_SIZE = 0.3

/** So that three plots fill one row, and four a square. */
export const columnsFor = (plots: number) => (plots === 3 || plots > 4 ? 3 : 2)

/** The breadth of a plot with so many categories, of which an ordinary plot holds `usual`. */
export const breadthFor = (categories: number, usual: number) => Math.min(3, Math.max(1, categories / usual))

export const letterAt = (place: number) => (place < 26 ? String.fromCharCode(97 + place) : String(place + 1))

export interface LegendEntry {
  name: string
  color: string
  /** An entry with none is a heading for those that follow. */
  swatch?: Dash | 'box' | 'ring' | 'dot' | 'pointer'
  marker?: Marker
  /** The key of its label and style in the figure settings, if that is not its name. */
  key?: string
  /** What the settings can restyle: a line in every way, or the colour of a filling. */
  styling?: 'line' | 'fill'
}

export interface Figure {
  panels: Panel[]
  legend: LegendEntry[]
  /** Above the plots by default. */
  legendSide?: LegendSide
  /** The most panels in a row. A narrow page holds fewer. */
  columns: number
  /** A panel's height over its width. */
  aspect: number
  /** What the marks mean, and anything that could not be drawn. */
  caption: string
  /** What the run answers, such as the pick of a search. */
  findings?: string[]
}
