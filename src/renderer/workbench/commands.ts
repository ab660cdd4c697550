import { InputError } from '../../core/base'
import { type Command, commands, shortcutOf } from '../../core/commands'
import { subscribe } from '../host/client'
import { useFigures } from '../stores/figures'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useNotices } from '../stores/notices'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'
import { useStudyActions } from '../stores/study-actions'
import { screenUndo } from './screen-undo'

/** The one way in for menus, shortcuts and buttons. */
export async function perform(command: Command): Promise<void> {
  const [files, navigation, actions] = [useFiles(), useNavigation(), useStudyActions()]
  const onStudy = (act: () => unknown) => () => {
    if (navigation.screen === 'study' && useStudies().selected) return act()
    throw new InputError(
      `${commands[command].label} acts on the study on screen. Pick one in the sidebar first.`,
    )
  }
  // The gallery is what shows once the last study is deleted, and undo brings that back.
  const undoer = ['study', 'gallery'].includes(navigation.screen) ? actions : screenUndo.value
  const handlers: Record<Command, () => unknown> = {
    newProject: () => files.changeProject('newProject'),
    openProject: () => files.changeProject('openProject'),
    openZip: () => files.changeProject('openZip'),
    closeProject: () => files.changeProject('closeProject'),
    saveProject: files.saveProject,
    exportProject: () => files.save('exportProject', {}),
    importStudy: files.chooseAndImport,
    exportStudy: files.exportStudy,
    undo: () => undoer?.undo(),
    redo: () => undoer?.redo(),
    newStudy: () => actions.add({ task: { kind: 'capacity' } }),
    duplicateStudy: onStudy(actions.duplicate),
    deleteStudy: onStudy(actions.remove),
    run: onStudy(() => useRuns().start()),
    newFigure: () => useFigures().add({ name: 'New figure', panels: [], settings: {} }),
    showAbout: () => (navigation.showsAbout = true),
    showGallery: () => navigation.show('gallery'),
    showPlayground: () => navigation.show('playground'),
    showQueue: () => navigation.show('queue'),
    showHelp: () => navigation.show('manual'),
  }
  useNotices().endRefusal()
  await handlers[command]()
}

function commandOf({ ctrlKey, metaKey, altKey, shiftKey, key }: KeyboardEvent): Command | undefined {
  if (key === 'F1') return 'showHelp'
  // On a Mac, Ctrl+D and Ctrl+N edit text.
  if (!(navigator.userAgent.includes('Macintosh') ? metaKey : ctrlKey) || altKey) return undefined
  // Some keyboards need Shift for digits and signs.
  const isLetter = /^[a-z]$/i.test(key)
  const pressed = isLetter ? `${shiftKey ? 'Shift+' : ''}${key.toUpperCase()}` : key
  return pressed === 'Y'
    ? 'redo'
    : (Object.keys(commands) as Command[]).find((command) => shortcutOf(command) === pressed)
}

const isUndoOrRedo = (command: Command) => command === 'undo' || command === 'redo'

/** Undo and redo belong to the text field in focus, if that is no part of a study or a figure. */
function isForTextField(command: Command): boolean {
  const field = document.activeElement
  const isText =
    field instanceof HTMLTextAreaElement ||
    (field instanceof HTMLInputElement && ['text', 'search', 'number'].includes(field.type))
  return isUndoOrRedo(command) && isText && !field.closest('[data-undoable]')
}

export function listenForCommands(): void {
  subscribe((event) => {
    if (event.type === 'openRecent') void useFiles().openRecent(event.id)
    if (event.type !== 'command') return
    // On a Mac, a field's own Cmd+Z arrives through the menu too.
    if (isForTextField(event.command)) document.execCommand(event.command)
    else void perform(event.command)
  })
  window.addEventListener('keydown', (event) => {
    const command = commandOf(event)
    if (!command || isForTextField(command)) return
    event.preventDefault()
    // A key that is held down would add study after study.
    if (!event.repeat || isUndoOrRedo(command)) void perform(command)
  })
}
