import { type Playback, parsePlayback } from '../../core/laboratory/playback'
import { planProbe, PROBE_ADVICE, probeDrive } from '../../core/laboratory/probe'
import { waveformPieces } from '../../core/laboratory/waveform-file'
import { checkOutput, writeOutput } from './output'
import { tell } from './tell'

interface ProbeOptions extends Partial<Playback> {
  from: number
  to: number
  out: string
}

export async function probeCommand({ from, to, out, ...flags }: ProbeOptions): Promise<void> {
  const settings = { from, to, playback: parsePlayback(flags) }
  const { facts } = planProbe(settings)
  checkOutput(out)
  for (const line of [...facts, `${PROBE_ADVICE} Then fit it with "hyslab loop".`]) tell(line)
  await writeOutput(out, waveformPieces(probeDrive(settings), settings.playback))
}
