import { presets } from '../../core/study/presets'

export function presetsCommand(): void {
  const width = Math.max(...presets.map(({ id }) => id.length))
  for (const { id, description } of presets) console.log(`${id.padEnd(width)}  ${description}`)
}
