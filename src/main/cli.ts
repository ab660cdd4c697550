// The command-line host.
import { mendTextDecoder } from '../native/text-decoder'
import { withNodeFlags } from './commands/restart'
import { runAsProcess } from './commands/run-program'
import { addressSpaceFlags } from './workers/address-space'

mendTextDecoder()
withNodeFlags(addressSpaceFlags(), () => runAsProcess(process.argv.slice(2)))
