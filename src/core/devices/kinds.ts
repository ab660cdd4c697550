import { equations } from './equations/equations'
import { measured } from './measured'
import { polynomial } from './polynomial'
import { preisach } from './preisach'
import { recorded } from './recorded'
import { saturating } from './saturating'
import { twoBranch } from './two-branch'

/** Every kind of device, in the order of the form. The first is the default. */
export const deviceKinds = [twoBranch, polynomial, saturating, preisach, equations, measured, recorded]
