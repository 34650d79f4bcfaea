/** Cuts `bytes` into chunks whose sizes go round `sizes`. */
export function* cut(bytes, ...sizes) {
  for (let at = 0, index = 0; at < bytes.length; index++) {
    const size = sizes[index % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

/** The same chunks, each in one buffer that is wiped as soon as the next is asked for. */
export function* reusing(chunks) {
  const buffer = Buffer.alloc(70_000);
  for (const chunk of chunks) {
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    buffer.fill(0xff, 0, chunk.length);
  }
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export const joined = async (chunks) => Buffer.concat(await collect(chunks));

export const faultOf = ({ name, code, offset, path, message }) => ({ name, code, offset, path, message });

/** The items that come before the end or a fault, and that fault. */
export async function outcome(items) {
  const values = [];
  try {
    for await (const item of items) values.push(item);
    return { values };
  } catch (error) {
    return { values, fault: faultOf(error) };
  }
}

/** A Web stream that gives `chunks`, then waits for ever. It notes its pulls and its cancellation. */
export function stalling(...chunks) {
  const state = { pulls: 0, cancelled: false };
  state.stream = new ReadableStream(
    {
      pull(controller) {
        if (state.pulls++ < chunks.length) controller.enqueue(chunks[state.pulls - 1]);
      },
      cancel() {
        state.cancelled = true;
      },
    },
    { highWaterMark: 0 },
  );
  return state;
}

export const settled = () => new Promise((resolve) => setImmediate(resolve));
