import { fstatSync } from 'node:fs';

/** How long to wait for a first byte from a stdin that a parent may have left open with nothing to send. */
function patience(isSocket: boolean): number | undefined {
  const { npm_lifecycle_event: script, npm_package_name: project } = process.env;
  if (script === 'start' && project === 'cborkit') return 100;
  // A shell makes pipes, and only on request. Node gives every child a socket, needed or not.
  return isSocket ? 1000 : undefined;
}

/** Whether stdin has bytes to read. None of them is consumed. */
export async function hasPipedInput(): Promise<boolean> {
  const stats = fstatSync(0);
  if (stats.isFile()) return stats.size > 0;
  if (stats.isCharacterDevice() || stats.isDirectory()) return false;
  const { stdin } = process;
  const wait = patience(stats.isSocket());
  const hasBytes = await new Promise<boolean>((resolve) => {
    const settle = () => {
      clearTimeout(timer);
      stdin.off('readable', settle).off('end', settle).off('error', settle);
      resolve(stdin.readableLength > 0);
    };
    // Input that is already there is polled for first, however late the timer fires.
    const timer = wait === undefined ? undefined : setTimeout(() => setImmediate(settle), wait);
    stdin.on('readable', settle).on('end', settle).on('error', settle);
  });
  if (!hasBytes) stdin.destroy();
  return hasBytes;
}
