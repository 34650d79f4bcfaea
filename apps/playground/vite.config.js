import { defineConfig } from 'vite';

// No connection of any kind, no inline code and no eval: what is pasted cannot leave the page.
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Puts the policy in the built page, so that it holds on any static host. */
const policyInPage = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: policy } },
  ],
};

export default defineConfig({
  base: './',
  plugins: [policyInPage],
  build: { modulePreload: { polyfill: false } },
  // Decoded values are shown under the names of their classes.
  worker: { format: 'es', rolldownOptions: { output: { keepNames: true } } },
  // A worker takes its policy from a header, not from the page.
  preview: { headers: { 'Content-Security-Policy': policy } },
});
