<script setup lang="ts">
import { NAlert, NConfigProvider, NGlobalStyle, type GlobalThemeOverrides } from 'naive-ui'
import { useNotices } from './stores/notices'
import { useProject } from './stores/project'
import StartScreen from './workbench/StartScreen.vue'
import WorkbenchScreen from './workbench/WorkbenchScreen.vue'

const project = useProject()
const notices = useNotices()
const theme: GlobalThemeOverrides = {
  common: {
    primaryColor: '#0072b2',
    primaryColorHover: '#1a86c4',
    primaryColorPressed: '#005a8e',
    primaryColorSuppl: '#1a86c4',
    // Placeholders carry the defaults, so they have to be easy to read.
    placeholderColor: '#767676',
  },
  Alert: { padding: '7px 12px' },
  Empty: { textColor: '#5f6670' },
}
</script>

<template>
  <NConfigProvider :theme-overrides="theme" class="window">
    <NGlobalStyle />
    <WorkbenchScreen v-if="project.view" :key="project.view.folder" />
    <StartScreen v-else-if="project.isConnected" />
    <NAlert
      v-if="notices.notice"
      :key="notices.notice.text"
      :type="notices.notice.type"
      :show-icon="false"
      closable
      class="notice"
      data-testid="notice"
      @after-leave="notices.dismiss"
    >
      {{ notices.notice.text }}
    </NAlert>
  </NConfigProvider>
</template>

<style>
.window {
  --rule: 1px solid #e0e2e6;
  display: flex;
  flex-direction: column;
  height: 100vh;
}
.notice {
  flex: none;
  white-space: pre-line;
}
h3 {
  margin: 12px 0 4px;
  font-size: 14px;
}
.row {
  display: flex;
  align-items: center;
  gap: 8px;
}
.grow {
  flex: 1;
  min-width: 0;
}
.centred {
  margin: auto;
}
.clipped {
  overflow: hidden;
  line-height: 1.4;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.quiet {
  color: #5f6670;
  font-size: 12px;
}
.problem {
  color: #c01c3c;
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>
