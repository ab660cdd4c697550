import { addProduct, gather } from './vectors'

/** One link into each of two nodes: the two weights, then the byte offsets of the two sources. */
export const LINK_PAIR_BYTES = 32

/** Adds to `sums` what two nodes hear of `responses`, over the pairs from `links` up to `end`. */
export function addHeard(sums: v128, links: usize, end: usize, responses: usize): v128 {
  for (; links < end; links += LINK_PAIR_BYTES) {
    const heard = gather(responses + load<u32>(links, 16), responses + load<u32>(links, 20))
    sums = addProduct(sums, v128.load(links), heard)
  }
  return sums
}
