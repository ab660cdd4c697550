import { deviceKindOf } from '../devices/registry'
import type { Overlay, OverlayPart } from '../recordings/overlay'
import type { FigureSettings } from '../study/figure-settings'
import type { Study } from '../study/schema'
import { DISTINCT, GREY } from './colors'
import type { Figure, Panel } from './figure'
import { fitScale } from './scale'

const TITLES = ['Start of the drive', 'End of the drive']
const [DRIVE_COLOR, RESPONSE_COLOR] = [GREY, DISTINCT[0]]

/** A recording over the drive that it answers, at both ends, where a wrong lag or rate shows. */
export function overlayFigure(
  study: Study,
  { column, isOfInput, parts }: Overlay,
  settings: FigureSettings,
): Figure {
  const driveName = isOfInput ? 'Input u' : 'Drive V'
  const heights = (key: keyof OverlayPart) => parts.flatMap((part) => part[key].map(([, value]) => value))
  const y = fitScale({ quantity: 'response', name: column }, heights('response'), settings)
  const driveScale = fitScale({ quantity: 'drive', name: driveName }, heights('drive'), settings)
  const panels = parts.map(({ drive, response }, p): Panel => {
    const rows = [...drive, ...response].map(([row]) => row)
    return {
      key: TITLES[p],
      title: TITLES[p],
      x: fitScale(
        { quantity: `row ${p}`, name: 'Row of the recording', isTight: true, wholeNumbers: true },
        rows,
        settings,
      ),
      y,
      marks: [{ kind: 'dots', dots: response.map((at) => ({ at })), color: RESPONSE_COLOR, size: 0.17 }],
      secondY: { scale: driveScale, marks: [{ kind: 'line', points: drive, color: DRIVE_COLOR }] },
    }
  })
  return {
    panels,
    legend: [
      { name: `${driveName}, as aligned`, color: DRIVE_COLOR, swatch: 'solid' },
      { name: 'Recorded rows', color: RESPONSE_COLOR, swatch: 'dot' },
    ],
    columns: 2,
    aspect: 0.7,
    caption: isOfInput
      ? 'The first response beside the input, as their rows are paired at both ends.'
      : 'If the lag and the rate are right, the rows change just where the steps do, at both ends.',
    findings: [deviceKindOf(study.device).recording?.describeAlignment(study) ?? []].flat(),
  }
}
