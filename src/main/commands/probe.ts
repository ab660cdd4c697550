import { type Playback, parsePlayback } from '../../core/laboratory/playback'
import { planProbe, PROBE_ADVICE, probeDrive } from '../../core/laboratory/probe'
import { waveformPieces, waveformPoints } from '../../core/laboratory/waveform-file'
import { checkOutput, STANDARD_OUTPUT, writeOutput } from './output'
import { report } from './report'
import { tell } from './tell'

interface ProbeOptions extends Partial<Playback> {
  from: number
  to: number
  out: string
}

export async function probeCommand({ from, to, out, ...flags }: ProbeOptions): Promise<void> {
  const settings = { from, to, playback: parsePlayback(flags) }
  const { range, steps, facts } = planProbe(settings)
  checkOutput(out)
  for (const line of [...facts, `${PROBE_ADVICE} Then fit it with "hyslab loop".`]) tell(line)
  const values = probeDrive(settings)
  await writeOutput(out, waveformPieces(values, settings.playback))
  report({ range, steps, findings: facts })
  if (out === STANDARD_OUTPUT) report({ drive: waveformPoints(values, settings.playback) })
}
