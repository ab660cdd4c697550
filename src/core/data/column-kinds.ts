/** What a column can hold. A column of nothing but NaN counts as empty. */
export const columnKinds = {
  number: { label: 'Numbers', contents: 'numbers' },
  date: { label: 'Dates', contents: 'dates, not numbers' },
  text: { label: 'Text', contents: 'text, not numbers' },
  empty: { label: 'No numbers', contents: 'no numbers' },
}
export type ColumnKind = keyof typeof columnKinds

export const holdsNumbers = ({ kind }: { kind: ColumnKind }) => kind === 'number'
export const isEmptyColumn = ({ kind }: { kind: ColumnKind }) => kind === 'empty'
export const holdsText = ({ kind }: { kind: ColumnKind }) => kind === 'text'
export const holdsDates = ({ kind }: { kind: ColumnKind }) => kind === 'date'
