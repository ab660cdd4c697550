import { test } from 'vitest'
import { triangle } from '../../src/core/engine/triangle'
import { expectMemristorFound } from '../fitting/expectations'

test('a loop of a million points is fitted', () => expectMemristorFound(triangle(10, 0.00008), 10))
