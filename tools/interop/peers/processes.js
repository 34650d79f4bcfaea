import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MissingPeer } from './missing.js';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The output of a command, or `undefined` if it cannot run or fails. */
function probe(command, args, env) {
  const result = spawnSync(command, args, { env, encoding: 'utf8' });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

const exchangeWith = (command, args) => (requests) =>
  JSON.parse(
    execFileSync(command, args, { input: JSON.stringify(requests), maxBuffer: Infinity, encoding: 'utf8' }),
  );

export const cbor2 = {
  name: 'cbor2',
  start() {
    // Debian's package is seen only by Debian's Python, which need not be first on the path.
    for (const python of process.env.PYTHON ? [process.env.PYTHON] : ['/usr/bin/python3', 'python3']) {
      const version = probe(python, [
        '-c',
        'import cbor2, importlib.metadata as m; print(m.version("cbor2"))',
      ]);
      if (version) return { version, exchange: exchangeWith(python, [beside('cbor2_peer.py')]) };
    }
    throw new MissingPeer('install python3-cbor2, or set PYTHON to a Python that has cbor2');
  },
};

export const fxamacker = {
  name: 'fxamacker/cbor',
  start(folder) {
    const env = {
      ...process.env,
      GO111MODULE: 'off',
      GOPATH: process.env.CBORKIT_GOPATH ?? '/usr/share/gocode',
      GOCACHE: process.env.GOCACHE ?? beside('../../../.tmp/go-cache'),
    };
    if (!probe('go', ['list', 'github.com/fxamacker/cbor'], env)) {
      throw new MissingPeer('install golang-go and golang-github-fxamacker-cbor-dev');
    }
    const program = join(folder, 'fxamacker-peer');
    execFileSync('go', ['build', '-o', program, beside('fxamacker_peer.go')], { env });
    // A GOPATH does not record versions, so only the package manager knows.
    const version = probe('dpkg-query', ['-W', 'golang-github-fxamacker-cbor-dev'])?.split('\t')[1];
    return {
      version: (!process.env.CBORKIT_GOPATH && version) || 'of unknown version',
      exchange: exchangeWith(program, []),
    };
  },
};
