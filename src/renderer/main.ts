import { createPinia } from 'pinia'
import { createApp } from 'vue'
import App from './App.vue'
import { useNotices } from './stores/notices'
import { useProject } from './stores/project'
import { useStudies } from './stores/studies'
import './style.css'
import { listenForCommands } from './workbench/commands'

const app = createApp(App).use(createPinia())
const notices = useNotices()

// Actions let their failures rise to here, so that none goes unseen.
app.config.errorHandler = notices.fail
window.addEventListener('unhandledrejection', ({ reason }) => notices.fail(reason))

window.addEventListener('beforeunload', useStudies().saveBeforeClosing)
listenForCommands()

app.mount('#app')
void useProject().connect()
