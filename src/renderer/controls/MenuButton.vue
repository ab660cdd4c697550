<script setup lang="ts">
import AppButton from './AppButton.vue'
import { ChevronDown } from '@lucide/vue'
import { type Component, type CSSProperties, ref, useId, useTemplateRef } from 'vue'

export interface MenuItem {
  label: string
  icon?: Component
  /** Starts a group, under this heading. */
  heading?: string
  act(): unknown
}

defineProps<{ label: string; icon: Component; items: MenuItem[]; isIconOnly?: boolean }>()
const id = useId()
const menu = useTemplateRef<HTMLElement>('menu')
const place = ref<CSSProperties>()

function placeUnder({ currentTarget }: MouseEvent): void {
  const { right, bottom } = (currentTarget as HTMLElement).getBoundingClientRect()
  place.value = {
    top: `${bottom + 4}px`,
    right: `${innerWidth - right}px`,
    maxHeight: `${innerHeight - bottom - 12}px`,
  }
}

function choose({ act }: MenuItem): unknown {
  menu.value?.hidePopover()
  return act()
}
</script>

<template>
  <AppButton
    v-if="isIconOnly"
    look="bare"
    :icon="icon"
    :label="label"
    :popovertarget="id"
    @click="placeUnder"
  />
  <AppButton v-else :icon="icon" :popovertarget="id" @click="placeUnder"
    >{{ label }}<ChevronDown class="arrow"
  /></AppButton>
  <div :id="id" ref="menu" popover class="menu boxed" role="group" :aria-label="label" :style="place">
    <template v-for="(item, i) in items" :key="i">
      <div v-if="item.heading" class="overline">{{ item.heading }}</div>
      <button class="plain entry" @click="choose(item)">
        <component :is="item.icon" v-if="item.icon" /><span class="clipped">{{ item.label }}</span>
      </button>
    </template>
    <slot />
  </div>
</template>

<style scoped>
.arrow {
  width: 14px;
  margin-right: -3px;
  color: var(--quiet);
}
.menu {
  inset: auto;
  min-width: 180px;
  max-width: 320px;
  margin: 0;
  padding: 4px;
  background: var(--page);
  color: var(--text);
  box-shadow: var(--shadow);
}
.overline {
  padding: 8px 8px 2px;
}
.entry .lucide {
  color: var(--quiet);
}
</style>
