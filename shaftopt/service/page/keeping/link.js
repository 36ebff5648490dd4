// Work as a link: #TOOL=VERSION.DATA, where DATA is its JSON in zlib and base64url. zlib's checksum shows any damage.
// People store links, so every version must keep opening.
import { withoutLargestFile } from "./files.js";

const VERSION = 1;
const LONGEST = 30_000; // letters of DATA; mail programs and some browsers cut longer addresses
const MOST_BYTES = 20e6; // as for a request

export class LaterVersion extends Error {}

async function packed(work) {
  const stream = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  if (bytes.length > 0.75 * LONGEST) return null;
  return btoa(String.fromCharCode(...bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The address, and the files that it has no room for. Null if it has none even for the rest. */
export async function linkTo(name, work) {
  for (; work; work = withoutLargestFile(work)) {
    const data = await packed(work);
    if (data) return { address: `${location.origin}${location.pathname}#${name}=${VERSION}.${data}`, missing: work.missing };
  }
  return null;
}

/** `text` is what follows the "=". Throws where it is damaged. */
export async function workOfLink(text) {
  const [, version, data] = /^(\d+)\.([\w-]+)$/.exec(text);
  if (Number(version) > VERSION) throw new LaterVersion();
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream({
    transform: (chunk, out) => ((size += chunk.length) > MOST_BYTES ? out.error() : out.enqueue(chunk)),
  });
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).json();
}
