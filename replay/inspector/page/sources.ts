import { messageOf } from "../../../src/errors.ts";
import { broadcastHeader } from "../page-messages.ts";
import type { Session } from "./session.ts";

const retryMs = 1000;
/** How long the page may fold before it lets a frame through. */
const sliceMs = 20;

/** Keeps a session up to date with the server for as long as the page is open. */
export async function listenToServer(session: Session, onChange: () => void): Promise<never> {
  let broadcast: string | undefined;
  let received = 0;
  const read = async (): Promise<void> => {
    const response = await fetch(`${session.path}mission?feed=${broadcast ?? ""}&from=${received}`);
    const id = response.headers.get(broadcastHeader);
    if (!id || !response.body) return;
    // Another run of the server may show another mission.
    if (broadcast !== undefined && broadcast !== id) return location.reload();
    broadcast = id;
    session.connection = "connected";
    onChange();
    await readLines(response.body, session, () => {
      received++;
      onChange();
    });
  };
  for (;;) {
    // However the stream ends, the remedy is the same.
    await read().catch(() => {});
    session.connection = "lost";
    onChange();
    await new Promise((resolve) => setTimeout(resolve, retryMs));
  }
}

/** Reads the mission of an exported page: gzipped, and then in lines of base64. */
export async function readEmbedded(element: Element, session: Session, onChange: () => void): Promise<void> {
  session.connection = "embedded";
  try {
    const lines = (element.textContent ?? "").split("\n");
    const chunks = lines.map((line) => Uint8Array.from(atob(line), (letter) => letter.charCodeAt(0)));
    await readLines(new Blob(chunks).stream().pipeThrough(new DecompressionStream("gzip")), session, onChange);
  } catch (error) {
    session.close(`The mission in this file was changed or cut short (${messageOf(error)}).`, true);
    onChange();
  }
}

async function readLines(bytes: ReadableStream<BufferSource>, session: Session, onLine: () => void): Promise<void> {
  const reader = bytes.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  let sliceBeganMs = performance.now();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    for (const line of lines) {
      session.take(JSON.parse(line));
      onLine();
      if (performance.now() - sliceBeganMs < sliceMs) continue;
      await nextTask();
      sliceBeganMs = performance.now();
    }
  }
}

/** Unlike a timer, a message is not held back in a hidden tab. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}
