// ECharts, with only the parts that figures use.
import { CustomChart } from 'echarts/charts'
import { GraphicComponent, GridComponent, TooltipComponent } from 'echarts/components'
import { use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'

use([CustomChart, GraphicComponent, GridComponent, TooltipComponent, SVGRenderer])

export { init, setPlatformAPI, use, type EChartsType } from 'echarts/core'
