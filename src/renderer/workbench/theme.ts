import { darkTheme, type GlobalThemeOverrides } from 'naive-ui'
import { computed, ref, watchEffect } from 'vue'
import { useProject } from '../stores/project'

/** Naive UI's colours, kept in step with the variables of style.css. */
export function useTheme() {
  const project = useProject()
  const system = matchMedia('(prefers-color-scheme: dark)')
  const isSystemDark = ref(system.matches)
  system.addEventListener('change', ({ matches }) => (isSystemDark.value = matches))
  const isDark = computed(() => {
    const chosen = project.session?.preferences.theme ?? 'system'
    return chosen === 'system' ? isSystemDark.value : chosen === 'dark'
  })
  const root = document.documentElement
  watchEffect(() => (root.dataset.theme = isDark.value ? 'dark' : 'light'), { flush: 'sync' })

  return computed(() => {
    const theme = isDark.value ? darkTheme : null
    const color = (name: string) => getComputedStyle(root).getPropertyValue(`--${name}`).trim()
    const accent = color('accent')
    const themeOverrides: GlobalThemeOverrides = {
      common: {
        primaryColor: accent,
        primaryColorHover: accent,
        primaryColorPressed: accent,
        primaryColorSuppl: accent,
        errorColor: color('bad'),
        borderColor: color('edge'),
        // Placeholders carry the defaults, so they have to be easy to read.
        placeholderColor: color('quiet'),
        lineHeight: '1.45',
      },
      Alert: { padding: '7px 12px', closeMargin: '8px 10px 0 0' },
    }
    return { theme, themeOverrides }
  })
}
