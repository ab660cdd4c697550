<script setup lang="ts">
import { X } from '@lucide/vue'
import AppButton from '../controls/AppButton.vue'
import AppNote from '../controls/AppNote.vue'
import { NO_ANSWER } from '../host/http-transport'
import ReadingProgress from '../import/ReadingProgress.vue'
import { useNavigation } from '../stores/navigation'
import { useNotices } from '../stores/notices'
import { useProject } from '../stores/project'

const [project, notices, navigation] = [useProject(), useNotices(), useNavigation()]
</script>

<template>
  <!-- It is always there, so that a message of one line moves nothing. -->
  <div class="status">
    <AppNote v-if="project.isCutOff" tone="error" :messages="[NO_ANSWER]" />
    <AppNote
      v-else-if="notices.notice"
      :tone="notices.notice.type"
      :messages="[notices.notice.text]"
      data-testid="notice"
    >
      <template #actions
        ><AppButton look="bare" :icon="X" label="Dismiss" @click="notices.dismiss"
      /></template>
    </AppNote>
    <ReadingProgress v-else-if="project.reading && navigation.screen !== 'import'" />
    <p v-else class="quiet clipped">
      <template v-if="!project.view">No project is open. Whatever you start goes into a draft.</template>
      <template v-else-if="project.view.isDraft">A draft, kept by the app until you save it.</template>
      <template v-else>{{ project.view.folder }}</template>
    </p>
  </div>
</template>

<style scoped>
.status {
  flex: none;
  max-height: 30%;
  border-top: var(--rule);
  background: var(--panel);
  overflow-y: auto;
}
.status > * {
  min-height: 30px;
  padding: 2px 8px 2px 16px;
  border-radius: 0;
}
p {
  line-height: 26px;
}
</style>
