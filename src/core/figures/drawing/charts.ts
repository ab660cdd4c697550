// ECharts, with only the parts that figures use.
import { CustomChart } from 'echarts/charts'
import { GraphicComponent, GridComponent } from 'echarts/components'
import { use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'

use([CustomChart, GraphicComponent, GridComponent, SVGRenderer])

export { init, setPlatformAPI, type EChartsType } from 'echarts/core'
