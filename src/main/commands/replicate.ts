import { join } from 'node:path'
import type { Claim, Evidence } from '../../core/replication/claim'
import { judgeClaims } from '../../core/replication/report'
import { QUICK_CAUTION, tallyOf } from '../../core/replication/wording'
import { gatherResults } from '../../core/results/summary'
import { projectFolderOf } from '../project/entries'
import { Project } from '../project/project'
import { keepFigure5, replicationParts, startPart, writeReport } from '../replication'
import { followRun } from './follow-run'
import { checkOutputs, printText, STANDARD_OUTPUT, writeOutput } from './output'
import { report } from './report'
import { withRuns } from './session'
import { tell, warn, warnOfProject } from './tell'

interface ReplicateOptions {
  project?: string
  quick?: boolean
  report?: string
  workers?: number
}

/** A Markdown table, which also reads as plain text. */
function tableOf(claims: Claim[]): string {
  const rows = [
    ['Verdict', 'Claim', 'Measured', 'Tolerance'],
    ['---', '---', '---', '---'],
    ...claims.map(({ verdict, claim, measured, tolerance }) => [verdict, claim, measured, tolerance]),
  ]
  return rows
    .map(
      ([verdict, ...cells]) =>
        `| ${[verdict.padEnd(13), ...cells.map((cell) => cell.replaceAll('|', '\\|'))].join(' | ')} |`,
    )
    .join('\n')
}

export function replicateCommand({
  project,
  quick = false,
  workers,
  ...options
}: ReplicateOptions): Promise<void> {
  const page =
    options.report ??
    (project && join(projectFolderOf(project), quick ? 'replication-quick.html' : 'replication.html'))
  checkOutputs({ '--report': page }, { project })
  return withRuns(workers, async (service, stopped) => {
    if (project) await service.use(Project.openOrCreate(project, warnOfProject))
    const evidence = {} as Evidence
    for (const part of replicationParts(service, quick)) {
      const finished = part.run?.state === 'finished' ? part.run : undefined
      tell(`${part.name}${finished ? `: using run ${finished.id}` : ''}`)
      const table = finished
        ? service.scores(finished.id)
        : await followRun(service, await startPart(service, part), stopped, project)
      evidence[part.id] = gatherResults(table)
    }
    if (project) keepFigure5(service, quick)
    const claims = judgeClaims(evidence)
    report({ claims, findings: [tallyOf(claims)] })
    if (page !== STANDARD_OUTPUT) await printText(`${tableOf(claims)}\n\n${tallyOf(claims)}`)
    if (quick) warn('few-masks', QUICK_CAUTION)
    if (!page) return tell('For a report with figures, add --report FILE.html or --project DIR.')
    await writeOutput(page, await writeReport(service, evidence, quick))
    if (page !== STANDARD_OUTPUT) tell(`The report is in ${page}.`)
  })
}
