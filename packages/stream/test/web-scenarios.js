/**
 * Puts a transform stream through each way of ending, and reports how every promise settled. It uses
 * nothing outside itself, so that its source can run in a browser.
 *
 * `make` makes the stream. It turns `good` into one result, refuses `bad`, and waits for more after `cut`.
 */
export async function runScenarios(make, { good, bad, cut }) {
  const reason = new Error('the reason');
  const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
  const drain = () => new WritableStream();
  const sourceOf = (...chunks) =>
    new ReadableStream({
      pull: (controller) => (chunks.length ? controller.enqueue(chunks.shift()) : controller.close()),
    });
  const sides = () => {
    const { readable, writable } = make();
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    return { reader, writer, closed: { readerClosed: reader.closed, writerClosed: writer.closed } };
  };
  const piped = (...chunks) => {
    const { readable, writable } = make();
    return { input: sourceOf(...chunks).pipeTo(writable), output: readable.pipeTo(drain()) };
  };

  const scenarios = {
    'a good pipe': () => piped(good, good),
    'a pipe with a fault': () => piped(good, bad),
    'a pipe that is cut off': cut && (() => piped(good, cut)),
    'a write waits for a read'() {
      const { writer, closed } = sides();
      return { write: writer.write(good), ...closed };
    },
    'a second write waits for a second read'() {
      const { reader, writer } = sides();
      return { read: reader.read(), first: writer.write(good), second: writer.write(good) };
    },
    'two reads before two writes'() {
      const { reader, writer } = sides();
      return { a: reader.read(), b: reader.read(), first: writer.write(good), second: writer.write(good) };
    },
    'close with no read pending'() {
      const { writer, closed } = sides();
      return { close: writer.close(), ...closed };
    },
    'close inside an item':
      cut &&
      (() => {
        const { reader, writer, closed } = sides();
        return { read: reader.read(), write: writer.write(cut), close: writer.close(), ...closed };
      }),
    'a write with a fault'() {
      const { reader, writer, closed } = sides();
      return { read: reader.read(), write: writer.write(bad), ...closed };
    },
    'abort with no read pending'() {
      const { writer, closed } = sides();
      return { abort: writer.abort(reason), ...closed };
    },
    'abort with a read pending'() {
      const { reader, writer, closed } = sides();
      return { read: reader.read(), abort: writer.abort(reason), ...closed };
    },
    'cancel with no write pending'() {
      const { reader, closed } = sides();
      return { cancel: reader.cancel(reason), ...closed };
    },
    async 'cancel with a write pending'() {
      const { reader, writer, closed } = sides();
      const write = writer.write(good);
      await pause();
      return { write, cancel: reader.cancel(reason), ...closed };
    },
    'cancel reaches the source of a pipe'() {
      let source;
      const cancelled = new Promise((_, reject) => {
        source = new ReadableStream({ cancel: reject });
      });
      return { cancelled, cancel: source.pipeThrough(make()).cancel(reason) };
    },
    'the error of a source reaches the reader'() {
      const source = new ReadableStream({ start: (controller) => controller.error(reason) });
      return { readerClosed: source.pipeThrough(make()).getReader().closed };
    },
  };

  const report = {};
  for (const [name, scenario] of Object.entries(scenarios)) {
    if (!scenario) continue;
    const states = {};
    for (const [label, promise] of Object.entries(await scenario())) {
      states[label] = 'pending';
      promise.then(
        (result) => {
          states[label] = result?.done ? 'done' : 'resolved';
        },
        (error) => {
          states[label] = error === reason ? 'the reason' : 'an error';
        },
      );
    }
    await pause();
    report[name] = { ...states };
  }
  return report;
}

/** The reports of our streams, and of `TextDecoderStream` on like input. */
export async function compare(run, { decoderStream, encoderStream }) {
  const bytes = (...values) => Uint8Array.from(values);
  const text = () => new TextDecoderStream('utf-8', { fatal: true });
  return {
    decoder: await run(decoderStream, { good: bytes(1), bad: bytes(0x61, 0xff), cut: bytes(0x82) }),
    textDecoder: await run(text, { good: bytes(0x61), bad: bytes(0xff), cut: bytes(0xc3) }),
    encoder: await run(encoderStream, { good: 1, bad: Symbol() }),
    uncutTextDecoder: await run(text, { good: bytes(0x61), bad: bytes(0xff) }),
  };
}
