<script setup lang="ts">
const thumbnails = import.meta.glob<string>('../../../resources/thumbnails/*.png', {
  import: 'default',
  eager: true,
})

defineProps<{ id: string; title: string; description: string }>()
</script>

<template>
  <button class="plain card boxed">
    <img :src="thumbnails[`../../../resources/thumbnails/${id}.png`]" alt="" />
    <span class="words">
      <span class="quiet id">{{ id }}</span>
      <strong>{{ title }}</strong>
      <span class="quiet">{{ description }}</span>
    </span>
  </button>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  background: var(--page);
  overflow: hidden;
}
.card:hover {
  border-color: var(--accent);
}
img {
  width: 100%;
  aspect-ratio: 8 / 5;
  border-bottom: var(--rule);
  background: #ffffff;
  object-fit: contain;
}
.words {
  display: grid;
  gap: 2px;
  padding: 8px 10px 10px;
}
strong {
  line-height: 1.3;
}
.id {
  font-size: 11px;
}
</style>
