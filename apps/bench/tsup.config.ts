import { defineConfig } from 'tsup';

// Libraries stay external, so the benchmark always runs their current build.
export default defineConfig({
  entry: {
    main: 'src/main.ts',
    probe: 'src/worker/probe.ts',
    'start-up': 'src/worker/start-up.ts',
    worker: 'src/worker/main.ts',
    requests: 'src/worker/requests.ts',
  },
  format: 'esm',
  target: 'es2022',
  removeNodeProtocol: false,
  clean: true,
});
