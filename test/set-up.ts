// The hosts do this as they start, and tests that run from the source have no host.
import { mendTextDecoder } from '../src/native/text-decoder'

mendTextDecoder()
