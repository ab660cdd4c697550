<script setup lang="ts">
import { ref, watchEffect } from 'vue'
import GalleryScreen from './gallery/GalleryScreen.vue'
import ImportScreen from './import/ImportScreen.vue'
import DriveDialog from './laboratory/DriveDialog.vue'
import ProbeDialog from './laboratory/ProbeDialog.vue'
import PlaygroundScreen from './playground/PlaygroundScreen.vue'
import DeviceScreen from './screens/DeviceScreen.vue'
import FigureScreen from './screens/FigureScreen.vue'
import ManualScreen from './screens/ManualScreen.vue'
import QueueScreen from './screens/QueueScreen.vue'
import ReplicationScreen from './screens/ReplicationScreen.vue'
import StudyScreen from './screens/StudyScreen.vue'
import { useDevices } from './stores/devices'
import { useFiles } from './stores/files'
import { useNavigation } from './stores/navigation'
import { useNotices } from './stores/notices'
import { useProject } from './stores/project'
import AboutDialog from './workbench/AboutDialog.vue'
import AppSidebar from './workbench/AppSidebar.vue'
import StatusBar from './workbench/StatusBar.vue'

const project = useProject()
const navigation = useNavigation()
const notices = useNotices()
const files = useFiles()
const devices = useDevices()
const isDragging = ref(false)
/** A drag reports itself several times a second, but not always its leaving. */
const DRAG_SILENCE_MS = 600
let dragEnd: number | undefined
const screens = {
  gallery: GalleryScreen,
  study: StudyScreen,
  figure: FigureScreen,
  import: ImportScreen,
  device: DeviceScreen,
  playground: PlaygroundScreen,
  replication: ReplicationScreen,
  queue: QueueScreen,
  manual: ManualScreen,
}

watchEffect(() => (document.title = [project.title, 'Hysteresis Lab'].filter(Boolean).join(' – ')))

function hover(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  isDragging.value = true
  window.clearTimeout(dragEnd)
  dragEnd = window.setTimeout(() => (isDragging.value = false), DRAG_SILENCE_MS)
}

async function drop(event: DragEvent): Promise<void> {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  isDragging.value = false
  await files.takeDropped(event.dataTransfer)
}
</script>

<template>
  <div class="window" @dragenter="hover" @dragover="hover" @drop="drop">
    <template v-if="project.session">
      <AppSidebar />
      <main>
        <KeepAlive include="ImportScreen,ManualScreen"
          ><component :is="screens[navigation.screen]"
        /></KeepAlive>
        <StatusBar />
      </main>
      <AboutDialog v-if="navigation.showsAbout" />
      <ProbeDialog v-if="devices.probeToExport" v-bind="devices.probeToExport" />
      <DriveDialog v-if="devices.driveToExport" :choice="devices.driveToExport" />
    </template>
    <p v-else class="empty" role="status">{{ notices.notice?.text ?? 'Starting…' }}</p>
    <div v-if="isDragging" class="drop">Drop a project, a study or data files</div>
  </div>
</template>

<style scoped>
.window {
  display: flex;
  height: 100vh;
}
main {
  flex: 1;
  display: flex;
  flex-direction: column;
  min-width: 0;
}
.drop {
  position: fixed;
  inset: 10px;
  z-index: 10;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 8px;
  background: var(--chosen);
  font-size: 18px;
  opacity: 0.94;
  pointer-events: none;
}
</style>
