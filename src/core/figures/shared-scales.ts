import { type FigureSettings, type ScaleRole, scaleSettingsOf } from '../study/figure-settings'
import type { Figure, Scale } from './figure'
import type { RoledScale } from './sources'

export function scalesOf({ panels }: Figure): RoledScale[] {
  return panels.flatMap(({ x, y, colorBar, secondY }): RoledScale[] => [
    { role: 'horizontal', scale: x },
    { role: 'vertical', scale: y },
    ...(colorBar ? [{ role: 'colour' as const, scale: colorBar.scale }] : []),
    ...(secondY ? [{ role: 'right' as const, scale: secondY.scale }] : []),
  ])
}

type Limits = Partial<Pick<Scale, 'min' | 'max' | 'log'>>

/**
 * Gives each panel's settings with the same limits for every scale of one quantity, in the `roles` that are shared.
 * The first plot decides whether it is logarithmic. Limits that the user has set win over those that were fitted, and
 * those are taken only if the plots already agree on the logarithm.
 */
export function shareScales(
  figures: Figure[],
  settings: FigureSettings[],
  roles: ScaleRole[],
): FigureSettings[] {
  const scales = figures.flatMap(scalesOf).filter(({ scale }) => !scale.ticks)
  const inRoles = scales.filter(({ role }) => roles.includes(role as ScaleRole))
  const shared = new Map<string, Limits>()
  for (const quantity of new Set(inRoles.map(({ scale }) => scale.quantity))) {
    // Limits belong to a quantity, so they must also hold its plots in other roles.
    const alike = scales.map(({ scale }) => scale).filter((scale) => scale.quantity === quantity)
    const log = Boolean(alike[0].log)
    const isAgreed = alike.every((scale) => Boolean(scale.log) === log)
    const limit = (end: 'min' | 'max') => {
      const chosen = settings.flatMap((own) => scaleSettingsOf(own, quantity)[end] ?? [])
      const candidates = chosen.length > 0 || !isAgreed ? chosen : alike.map((scale) => scale[end])
      return candidates.length > 0 ? Math[end](...candidates) : undefined
    }
    shared.set(quantity, { log, min: limit('min'), max: limit('max') })
  }
  return settings.map((own) => {
    const limits = [...shared].map(([quantity, common]) => [
      quantity,
      { ...scaleSettingsOf(own, quantity), ...common },
    ])
    return { ...own, scales: { ...own.scales, ...Object.fromEntries(limits) } }
  })
}
