import { ref, watchEffect } from 'vue'
import { useProject } from '../stores/project'

/** Keeps the page's `data-theme`, which style.css reads, in step with the user's choice and the system's. */
export function followTheme(): void {
  const project = useProject()
  const system = matchMedia('(prefers-color-scheme: dark)')
  const isSystemDark = ref(system.matches)
  system.addEventListener('change', ({ matches }) => (isSystemDark.value = matches))
  watchEffect(() => {
    const chosen = project.session?.preferences.theme ?? 'system'
    document.documentElement.dataset.theme =
      chosen === 'system' ? (isSystemDark.value ? 'dark' : 'light') : chosen
  })
}
