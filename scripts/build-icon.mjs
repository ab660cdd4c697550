// electron-builder makes each platform's icon from one large PNG.
import { readFileSync, writeFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'

await initWasm(readFileSync(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))))
writeFileSync('out/icon.png', new Resvg(readFileSync('resources/icon.svg')).render().asPng())
