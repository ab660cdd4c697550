export interface Methods {
  /** As plain text. */
  paragraphs: string[]
  references: string[]
  latex: string
  bibtex: string
}

/** By the ending of the file that holds each. */
export const methodsFormats = {
  txt: ({ paragraphs, references }: Methods) =>
    `${[...paragraphs, ['References', ...references].join('\n')].join('\n\n')}\n`,
  tex: ({ latex }: Methods) => latex,
  bib: ({ bibtex }: Methods) => bibtex,
}

export type MethodsFormat = keyof typeof methodsFormats
