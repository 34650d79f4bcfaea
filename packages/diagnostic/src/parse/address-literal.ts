const isDecimal = (text: string) => /^(?:0|[1-9]\d{0,2})$/.test(text);

function version4(text: string): number[] | undefined {
  const parts = text.split('.');
  const isAddress = parts.length === 4 && parts.every((part) => isDecimal(part) && Number(part) < 256);
  return isAddress ? parts.map(Number) : undefined;
}

/** The bytes of the groups on one side of `::`. Only the end of an address may be written as IPv4. */
function groupBytes(text: string, endsAddress: boolean): number[] | undefined {
  const groups = text ? text.split(':') : [];
  const tail = endsAddress && text.includes('.') ? version4(groups.pop() as string) : [];
  if (!tail || !groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return [...groups.map((group) => Number.parseInt(group, 16)).flatMap((it) => [it >> 8, it & 255]), ...tail];
}

function version6(text: string): number[] | undefined {
  const sides = text.split('::');
  const [left, right] = sides.map((side, index) => groupBytes(side, index === sides.length - 1));
  if (sides.length === 1) return left?.length === 16 ? left : undefined;
  if (sides.length > 2 || !left || !right || left.length + right.length > 14) return undefined;
  return [...left, ...Array(16 - left.length - right.length).fill(0), ...right];
}

/** An IP address or prefix as RFC 9164 holds it, or `undefined` if the text is neither. */
export function ipAddress(text: string): { tag: number; bytes: Uint8Array; prefix?: number } | undefined {
  if (text.length > 64) return undefined;
  const [address, length, extra] = text.split('/');
  const bytes = version4(address) ?? version6(address);
  if (!bytes || extra !== undefined) return undefined;
  const tag = bytes.length === 4 ? 52 : 54;
  if (length === undefined) return { tag, bytes: Uint8Array.from(bytes), prefix: undefined };
  const prefix = Number(length);
  if (!isDecimal(length) || prefix > bytes.length * 8) return undefined;
  // A prefix has zeros beyond its length, and drops the zero bytes at its end.
  const kept = bytes.map((byte, index) => byte & (0xff00 >> Math.max(0, Math.min(prefix - index * 8, 8))));
  while (kept.at(-1) === 0) kept.pop();
  return { tag, bytes: Uint8Array.from(kept), prefix };
}
