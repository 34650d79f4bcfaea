/**
 * False in the build for browsers, where bytes count for more: it has no use for Node's primitives, and
 * it drops the fast paths that gain least for their size. Both builds give the same results.
 */
export const isFullBuild: boolean = true;
