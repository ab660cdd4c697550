import { addProduct, gather } from './vectors'

/** One link into each of two nodes: the two weights, then the byte offsets of the two sources. */
export const LINK_PAIR_BYTES = 32

function addLink(sums: v128, link: usize, responses: usize): v128 {
  return addProduct(
    sums,
    v128.load(link),
    gather(responses + load<u32>(link, 16), responses + load<u32>(link, 20)),
  )
}

/** Adds to `sums` what two nodes hear of `responses`, over the pairs from `links` up to `end`. */
export function addHeard(sums: v128, links: usize, end: usize, responses: usize): v128 {
  sums = addLink(sums, links, responses)
  // A ring has one link, and is spared the loop.
  if ((links += LINK_PAIR_BYTES) < end)
    do sums = addLink(sums, links, responses)
    while ((links += LINK_PAIR_BYTES) < end)
  return sums
}
