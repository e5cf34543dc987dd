import type { Assembly } from '../../../test/server/assemble.js';
import { listen, type Listener } from '../../../test/server/node/listen.js';
import { UsageError } from '../UsageError.js';

export const DEFAULT_PORT = 4600;

/** Another site can point a name of its own at 127.0.0.1, and its pages would then count as the admin's. */
const acceptsHost = (host = '') => /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(host);

/** Without a port, it takes the default one, or else any that is free. */
export async function listenOnLoopback(assembly: Assembly, port: number | undefined): Promise<Listener> {
  try {
    return await listen(assembly, { port: port ?? DEFAULT_PORT }, acceptsHost);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (port === undefined) return listen(assembly, { port: 0 }, acceptsHost);
    const reason = code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${message})`;
    throw new UsageError(
      `Port ${port} ${reason}. Choose another with --port, or leave it out to get a free one.`,
    );
  }
}
