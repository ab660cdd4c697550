export const escaped = (text: string) =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

export const paragraphs = (texts: string[], attributes = '') =>
  texts.map((text) => `<p${attributes}>${escaped(text)}</p>`).join('\n')

export const figureHtml = ({ svg, caption }: { svg: string; caption: string }) =>
  `<figure>${svg}<figcaption>${escaped(caption)}</figcaption></figure>`

/** A text that shows when its title is clicked. */
export const folded = (title: string, text: string) =>
  `<details><summary>${escaped(title)}</summary><pre>${escaped(text)}</pre></details>`

const STYLE = `
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff }
table { border-collapse: collapse; font-size: 14px }
th, td { padding: .45rem .6rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
.holds, .holds-loosely, .does-not-hold { font-weight: 600; white-space: nowrap }
.holds { color: #006b4e } .holds-loosely { color: #8a5a00 } .does-not-hold { color: #b3261e }
.caution { padding: .6rem .8rem; border-left: 4px solid #8a5a00; background: #fdf3dd }
pre { padding: .6rem .8rem; background: #f4f6f8; white-space: pre-wrap; overflow-wrap: anywhere }
figure { margin: 0; break-inside: avoid } figcaption, summary { color: #555 }
svg { max-width: 100%; height: auto; zoom: 1.3 }`

/** One page that needs no other file and runs no script. `body` is HTML. */
export function htmlPage(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${STYLE}</style>
<h1>${escaped(title)}</h1>
${body}
</html>
`
}
