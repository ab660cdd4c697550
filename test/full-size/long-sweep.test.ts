import { test } from 'vitest'
import { expectMemristorFound } from '../fitting/expectations'
import { triangle } from '../fitting/synthetic'

test('a loop of a million points is fitted', () => expectMemristorFound(triangle(10, 0.00008), 10))
