// The library's types name nothing from the core, so its files are taken one by one, with no pass over the core.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import ts from 'typescript'

const read = (name) => readFileSync(`src/library/${name}.ts`, 'utf8')
const exported = [...read('index').matchAll(/^export \* from '\.\/(.+)'/gm)].map(([, name]) => name)

mkdirSync('out/main/types', { recursive: true })
for (const name of exported) {
  const { outputText, diagnostics } = ts.transpileDeclaration(read(name), {})
  if (diagnostics.length > 0)
    throw new Error(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n'))
  writeFileSync(`out/main/types/${name}.d.ts`, outputText)
}
writeFileSync('out/main/library.d.ts', read('index').replaceAll("'./", "'./types/"))
