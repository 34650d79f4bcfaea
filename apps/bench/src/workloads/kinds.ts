// Kinds of data that people send. Each generator's output grows in proportion to `count`.
import { type Random, times } from './random.js';

const epoch = 1_700_000_000_000;
const timestamp = (random: Random) => new Date(epoch + random.int(0, 3e7) * 1000).toISOString();

function user(random: Random) {
  const login = random.word() + random.int(1, 999);
  return {
    id: random.int(1, 9e7),
    login,
    avatar_url: `https://example.com/avatars/${login}?v=4`,
    verified: random.chance(0.3),
  };
}

export const apiReply = (random: Random, count: number) => ({
  total_count: count,
  next_cursor: random.hex(24),
  items: times(count, (index) => ({
    id: 1_000_000 + index,
    key: random.hex(32),
    title: random.words(3, 10),
    state: random.pick(['open', 'closed', 'draft']),
    author: user(random),
    assignee: random.chance(0.4) ? user(random) : null,
    labels: times(random.int(0, 3), () => ({ name: random.word(), color: random.hex(6) })),
    comments: random.int(0, 300),
    score: random.decimal(0, 100, 2),
    created_at: timestamp(random),
    ...(random.chance(0.5) && { closed_at: timestamp(random) }),
    body: random.words(5, 50),
  })),
});

export const mesh = (random: Random, count: number) => ({
  name: random.word(),
  positions: times(count * 3, () => Math.fround(random.fraction() * 200 - 100)),
  normals: times(count * 3, () => random.decimal(-1, 1, 6)),
  uvs: times(count, () => [random.int(0, 1024) / 1024, random.int(0, 1024) / 1024]),
  indices: times(count * 6, () => random.int(0, 16_000)),
});

/** A third of the articles have typographic punctuation, which takes them off an ASCII path. */
export const longTexts = (random: Random, count: number) =>
  times(count, (id) => ({
    id,
    title: random.words(4, 9),
    body: times(random.int(10, 150), () => random.words(6, 24)).join(id % 3 ? '. ' : '.” — “'),
  }));

const codePoints = (first: number, count: number) =>
  times(count, (index) => String.fromCodePoint(first + index));
const scripts = Object.entries({
  ru: codePoints(0x430, 32),
  el: codePoints(0x3b1, 24),
  ar: codePoints(0x627, 20),
  hi: codePoints(0x915, 36),
  ja: codePoints(0x3041, 83),
  zh: codePoints(0x4e00, 2000),
  ko: codePoints(0xac00, 2000),
});
const emoji = codePoints(0x1f600, 64);

export const nonLatin = (random: Random, count: number) =>
  times(count, (id) => {
    const [language, alphabet] = random.pick(scripts);
    const phrase = (min: number, max: number) =>
      times(random.int(min, max), () => random.letters(alphabet, 2, 8)).join(' ');
    return {
      id,
      language,
      author: phrase(1, 2),
      text: phrase(3, 30) + random.letters(emoji, 0, 1),
      topics: times(random.int(0, 3), () => phrase(1, 1)),
    };
  });

/** Objects whose keys are data, and so never repeat. */
export function dictionaries(random: Random, count: number) {
  const table = (size: number, entry: () => [string, unknown]) => Object.fromEntries(times(size, entry));
  return {
    counts: table(count, () => [random.word() + random.word(), random.int(1, 5000)]),
    translations: table(count / 2, () => [times(3, () => random.word()).join('.'), random.words(1, 6)]),
    sessions: table(count / 4, () => [random.hex(20), { hits: random.int(1, 99), live: random.chance(0.5) }]),
    prices: table(count / 4, () => [String(random.int(1e5, 1e8)), random.decimal(1, 500, 2)]),
  };
}

export const reading = (random: Random, index: number) => ({
  device: `sensor-${random.int(1, 400)}`,
  time: epoch + index * 250,
  temperature: random.decimal(-10, 40, 1),
  humidity: random.int(10, 99),
  acceleration: times(3, () => random.int(-2048, 2047)),
  charging: random.chance(0.2),
});

export const readings = (random: Random, count: number) => times(count, (index) => reading(random, index));

/** A request, a reply or an event of about 100 bytes. */
export function message(random: Random, id: number) {
  if (id % 3 === 0) {
    const params = { account: random.hex(16), limit: random.int(1, 500), archived: random.chance(0.5) };
    return { version: '2.0', id, method: random.pick(['orders.list', 'orders.count']), params };
  }
  if (id % 3 === 1) {
    const result = {
      name: random.words(2, 3),
      balance: random.decimal(0, 9999, 2),
      roles: ['read', 'write'],
    };
    return { version: '2.0', id, result, error: null };
  }
  return {
    event: 'chat',
    room: random.int(1, 9999),
    from: random.word(),
    at: epoch + id,
    text: random.words(6, 10),
  };
}

/** A message of about 100 bytes, half of them in byte strings. */
export const packet = (random: Random, sequence: number) => ({
  sequence,
  topic: `site/${random.int(1, 99)}/door`,
  nonce: { $bytes: random.hex(24) },
  payload: { $bytes: random.hex(2 * random.int(24, 48)) },
});

/** Records of `count` unrelated shapes, several of each, whose keys overlap. */
export function manyShapes(random: Random, count: number) {
  const keys = times(count, () => random.word());
  const fields = [
    () => random.int(-100, 1e5),
    () => random.decimal(0, 1000, 3),
    () => random.words(1, 5),
    () => random.chance(0.5),
    () => times(random.int(0, 5), () => random.int(0, 255)),
  ];
  const shapes = times(count, () =>
    times(random.int(2, 14), () => [random.pick(keys), random.pick(fields)] as const),
  );
  return times(count * 8, () => Object.fromEntries(random.pick(shapes).map(([key, make]) => [key, make()])));
}
