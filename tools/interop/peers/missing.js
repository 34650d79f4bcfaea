/** A peer is not installed. The message says how to get it. */
export class MissingPeer extends Error {}
