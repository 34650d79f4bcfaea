/** How many leading characters a rank holds, at seven bits each. */
const rankedCharacters = 5;
const longestRanked = 60_000;

/**
 * The indexes of text keys in either standard order, which for text are the same: by UTF-8 length,
 * then by code point. `undefined` if a key is very long, or has a surrogate, which compares otherwise.
 * Fast because no key is encoded, and most comparisons are of two numbers.
 */
export function orderOfText(keys: readonly string[]): number[] | undefined {
  const ranks: number[] = [];
  const order: number[] = [];
  for (let index = 0; index < keys.length; index++) {
    const rank = rankOf(keys[index]);
    if (rank < 0) return undefined;
    ranks.push(rank);
    order.push(index);
  }
  if (keys.length > 16) return order.sort((a, b) => ranks[a] - ranks[b] || (keys[a] < keys[b] ? -1 : 1));
  // Starting the runtime's sort costs more than sorting a few keys by insertion.
  for (let index = 1; index < keys.length; index++) {
    let place = index;
    for (; place > 0; place--) {
      const other = order[place - 1];
      if (ranks[other] < ranks[index] || (ranks[other] === ranks[index] && keys[other] < keys[index])) break;
      order[place] = other;
    }
    order[place] = index;
  }
  return order;
}

/** A key's UTF-8 length and its ASCII start in one safe integer, or -1. A lower rank sorts first. */
function rankOf(key: string): number {
  if (key.length > longestRanked) return -1;
  let rank = key.length;
  for (let at = 0; at < key.length; at++) {
    const unit = key.charCodeAt(at);
    if (unit < 0x80) continue;
    if (unit >> 11 === 0x1b) return -1;
    rank += unit < 0x800 ? 1 : 2;
  }
  for (let at = 0, isRanked = true; at < rankedCharacters; at++) {
    const digit: number = isRanked && at < key.length ? Math.min(key.charCodeAt(at), 127) : 0;
    // Every character from 127 on has one digit, so those after it must not decide.
    isRanked &&= digit < 127;
    rank = rank * 128 + digit;
  }
  return rank;
}
