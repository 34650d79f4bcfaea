import type { InputReport, Reply, Request } from '../protocol.js';
import { buildOutline } from './build-outline.js';
import { problemOf } from './problem.js';
import { resultOf } from './result.js';
import { checkSchema } from './schema.js';
import { readSource } from './source.js';

let bytes: Uint8Array = new Uint8Array();

const send = (reply: Reply, transfer: Transferable[] = []) => postMessage(reply, { transfer });

async function reportOn({ source, format, embedded }: Request): Promise<InputReport> {
  try {
    const content = typeof source === 'string' ? source : new Uint8Array(await source.arrayBuffer());
    const reading = readSource(content, format);
    bytes = reading.bytes;
    return { ...buildOutline(bytes, embedded), formats: reading.formats };
  } catch (error) {
    bytes = new Uint8Array();
    return { ...buildOutline(bytes, false), formats: [], unreadable: problemOf(error) };
  }
}

addEventListener('message', async ({ data: request }: MessageEvent<Request>) => {
  if (request.isNewInput) {
    const report = await reportOn(request);
    send(
      { report },
      Object.values(report.outline).map((column) => column.buffer),
    );
  }
  const names = request.view === 'diagnostic' ? new Map<number, string>() : undefined;
  const schema = checkSchema(bytes, request.cddl, request.rule, names);
  send({ result: { ...resultOf(bytes, request, names), schema } });
});
