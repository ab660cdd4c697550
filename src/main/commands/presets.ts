import { presets } from '../../core/study/presets'
import { inColumns, printText } from './output'
import { report } from './report'

export function presetsCommand(): Promise<void> {
  report({ presets: presets.map(({ id, description, draft }) => ({ id, description, study: draft })) })
  return printText(inColumns(presets.map(({ id, description }) => [id, description])).join('\n'))
}
