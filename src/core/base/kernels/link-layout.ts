import { type Address, allocate, doubles, integers } from './runtime'

/** A node hears the response of node `from`, times `weight`. */
export interface Link {
  from: number
  weight: number
}

/** Lays out each node's links for assembly/links.ts. Every node has equally many. */
export function loadLinks(linksOfNodes: Link[][]): Address {
  const perNode = linksOfNodes[0].length
  const count = 4 * perNode * Math.ceil(linksOfNodes.length / 2)
  const address = allocate(count)
  const [weights, sources] = [doubles(address, count), integers(address, 2 * count)]
  linksOfNodes.forEach((links, node) =>
    links.forEach(({ from, weight }, j) => {
      const pair = 4 * ((node >> 1) * perNode + j)
      weights[pair + (node & 1)] = weight
      sources[2 * pair + 4 + (node & 1)] = from * 8
    }),
  )
  return address
}
