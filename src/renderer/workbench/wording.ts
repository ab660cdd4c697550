import { inFormWords } from '../../core/study/labels'
import { useStudies } from '../stores/studies'

/** A message of the host, with the form's labels in place of the keys of a study file. */
export const worded = (message = '') => inFormWords(message, useStudies().selected?.draft)
