<script setup lang="ts">
import ProjectButtons from './ProjectButtons.vue'
</script>

<template>
  <main class="centred start">
    <h1>Hysteresis Lab</h1>
    <p>Simulate and score reservoir computing with a hysteretic device.</p>
    <div class="row"><ProjectButtons is-prominent /></div>
    <p class="quiet">A project is a folder that holds your studies, their data and every result.</p>
  </main>
</template>

<style scoped>
.start {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 18px;
}
h1,
p {
  margin: 0;
}
</style>
