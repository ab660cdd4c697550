<script setup lang="ts">
import DevicePage from '../laboratory/DevicePage.vue'
import { useNavigation } from '../stores/navigation'

const navigation = useNavigation()
</script>

<template>
  <DevicePage :key="JSON.stringify(navigation.device)" :subject="navigation.device" />
</template>
