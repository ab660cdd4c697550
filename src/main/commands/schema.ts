import { studyJsonSchema } from '../../core/study/json-schema'
import { checkOutput, writeOutput } from './output'

export function schemaCommand({ out }: { out: string }): Promise<void> {
  checkOutput(out)
  return writeOutput(out, `${JSON.stringify(studyJsonSchema(), null, 2)}\n`)
}
