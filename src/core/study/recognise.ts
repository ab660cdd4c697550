/** Fewer numbers than this make neither a loop nor a series. */
const FEWEST_READINGS = 24

/** Tells a study from data in JSON. It goes by the text, so that a study with a mistake is still refused as a study. */
export function looksLikeStudy(text: string): boolean {
  const namesTask = /\btask\W{0,9}:\s*\{/.test(text) && /\bkind\W{0,9}:/.test(text)
  return namesTask || text.split(/\d[\d.e+-]*/i, FEWEST_READINGS + 1).length <= FEWEST_READINGS
}
