import { createPinia } from 'pinia'
import { createApp, watchEffect } from 'vue'
import { InputError } from '../core/base'
import App from './App.vue'
import { useFigures } from './stores/figures'
import { useKeptImport } from './stores/kept-import'
import { useNotices } from './stores/notices'
import { useProject } from './stores/project'
import { useStudies } from './stores/studies'
import './style.css'
import { listenForCommands } from './workbench/commands'
import { listenForGestures } from './workbench/gestures'

const app = createApp(App).use(createPinia())
const notices = useNotices()

// Actions let their failures rise to here, so that none goes unseen. Only a fault of ours belongs in the console.
function report(error: unknown): void {
  notices.fail(error)
  if (!(error instanceof InputError)) console.error(error)
}
app.config.errorHandler = report
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault()
  report(event.reason)
})

window.addEventListener('beforeunload', useStudies().saveBeforeClosing)
window.addEventListener('beforeunload', useFigures().saveBeforeClosing)
// style.css follows the system's theme, unless this names another.
watchEffect(() => (document.documentElement.dataset.theme = useProject().session?.preferences.theme))
listenForCommands()
listenForGestures()

app.mount('#app')
void useProject().connect().then(useKeptImport().resume)
