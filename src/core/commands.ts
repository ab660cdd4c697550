/** What menus and shortcuts ask of a window. `key` is pressed with Ctrl, or Command on a Mac. */
export const commands = {
  newProject: { label: 'New Project…', key: 'Shift+N' },
  openProject: { label: 'Open Project…', key: 'O' },
  openZip: { label: 'Open Zip File…' },
  saveProject: { label: 'Save Project', key: 'S' },
  exportProject: { label: 'Export Project as Zip…' },
  importStudy: { label: 'Import Study or Data…', key: 'I' },
  exportStudy: { label: 'Export Study…' },
  closeProject: { label: 'Close Project' },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Shift+Z' },
  newStudy: { label: 'New Study', key: 'N' },
  duplicateStudy: { label: 'Duplicate Study', key: 'D' },
  deleteStudy: { label: 'Delete Study' },
  run: { label: 'Run', key: 'Enter' },
  newFigure: { label: 'New Figure' },
  showGallery: { label: 'Gallery', key: '1' },
  showPlayground: { label: 'Playground', key: '2' },
  showQueue: { label: 'Run Queue', key: '3' },
  showHelp: { label: 'Manual', key: '/' },
  showAbout: { label: 'About Hysteresis Lab' },
} satisfies Record<string, { label: string; key?: string }>

export type Command = keyof typeof commands

export function shortcutOf(command: Command): string | undefined {
  const entry = commands[command]
  return 'key' in entry ? entry.key : undefined
}
