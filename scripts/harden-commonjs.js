// esbuild's CommonJS helpers list exports with for-in, and define them with descriptors that inherit. Any
// property on Object.prototype would then make `require` throw.

/** The output of esbuild, with helpers that a polluted prototype does not reach. */
export const hardenCommonJs = (code) =>
  code
    .replace('for (var name in all)', 'for (var name of Object.keys(all))')
    .replace(
      'var __defProp = Object.defineProperty;',
      'var __defProp = (target, key, descriptor) => Object.defineProperty(target, key, { __proto__: null, ...descriptor });',
    );

/** For the `plugins` of tsup. */
export const hardenedCommonJs = {
  name: 'hardened-commonjs',
  renderChunk: (code) => ({ code: hardenCommonJs(code) }),
};
