// The library's types are all in its one file, so they need no pass over the core.
import { readFileSync, writeFileSync } from 'node:fs'
import ts from 'typescript'

const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync('src/library/index.ts', 'utf8'), {})
if (diagnostics.length > 0) throw new Error(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n'))
writeFileSync('out/main/library.d.ts', outputText)
