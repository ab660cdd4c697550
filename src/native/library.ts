// The library as Node loads it. src/library itself also runs in a browser, where there is no accelerator.
import { useAccelerator } from './accelerator'
import { mendTextDecoder } from './text-decoder'

mendTextDecoder()
useAccelerator()

export * from '../library'
