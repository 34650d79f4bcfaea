import { randomBytes } from 'node:crypto';
import { constants, rmSync, type Stats } from 'node:fs';
import { access, open, readlink, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isatty } from 'node:tty';

/** Where output goes. */
export interface Sink {
  readonly isTerminal: boolean;
  write(data: string | Uint8Array): Promise<void>;
  /** Ends a run that succeeded. */
  commit(): Promise<void>;
  /** Ends any run. */
  close(): Promise<void>;
}

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const isStandardOutput = (path?: string): path is undefined | '-' | '/dev/stdout' =>
  path === undefined || path === '-' || path === '/dev/stdout';

export async function openSink(path?: string): Promise<Sink> {
  if (isStandardOutput(path)) return standardOutput();
  const existing = await stat(path).catch((error) => {
    if (error.code !== 'ENOENT') throw error;
  });
  const isStream = existing && (!existing.isFile() || /^\/dev\/(fd\/|stderr$)/.test(path));
  return isStream ? device(path) : replacement(await linkTarget(path), existing || undefined);
}

const standardOutput = (): Sink => ({
  isTerminal: !!process.stdout.isTTY,
  write: (data) =>
    new Promise((done, fail) => process.stdout.write(data, (error) => (error ? fail(error) : done()))),
  commit: async () => {},
  close: async () => {},
});

/** A device, a pipe or an open descriptor, which cannot be replaced. */
async function device(path: string): Promise<Sink> {
  const file = await open(path, 'a');
  return {
    isTerminal: isatty(file.fd),
    write: (data) => file.writeFile(data),
    commit: async () => {},
    close: () => file.close(),
  };
}

/** The file that a path stands for, which need not exist yet. */
async function linkTarget(path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  return target === undefined ? path : linkTarget(resolve(await realpath(dirname(path)), target));
}

/** Writes beside the file and renames at the end, so that the file is either as it was or complete. */
async function replacement(path: string, existing?: Stats): Promise<Sink> {
  if (existing) await access(path, constants.W_OK);
  const draft = join(dirname(path), `.cborkit-${randomBytes(6).toString('hex')}.tmp`);
  const discard = () => rmSync(draft, { force: true });
  const interrupt = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.once(signal, interrupt);
  const file = await open(draft, 'wx', existing ? 0o600 : 0o666);
  return {
    isTerminal: false,
    write: (data) => file.writeFile(data),
    async commit() {
      if (existing) {
        // Only a privileged user may give a file away.
        await file.chown(existing.uid, existing.gid).catch(() => {});
        await file.chmod(existing.mode);
      }
      await file.sync();
      await file.close();
      await rename(draft, path);
    },
    async close() {
      await file.close();
      discard();
      for (const signal of signals) process.off(signal, interrupt);
    },
  };
}
