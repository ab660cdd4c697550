import { ref } from 'vue'
import { FONT_FAMILY, type MeasureText } from '../../core/figures/drawing/text'

const SIZE = 100
const FONT = `${SIZE}px ${FONT_FAMILY}`
const context = document.createElement('canvas').getContext('2d')!

/** Text measured before this would be measured in another font. */
export const isFontLoaded = ref(false)

void document.fonts.load(FONT).finally(() => {
  context.font = FONT
  isFontLoaded.value = true
})

export const measure: MeasureText = (text) => context.measureText(text).width / SIZE
