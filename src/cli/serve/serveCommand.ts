import { parseOptions, type Output } from '../parseOptions.js';
import { UsageError } from '../UsageError.js';

const HELP = `Usage: entity-admin serve <postgres:// URL or SQLite file>

Runs an admin for the tables of a database, on this machine only, and prints its
address and a password. It changes nothing in the database unless you add --write.

Options:
      --write            Allow changes. The admin's users and history are then kept in
                         the schema entity_admin, or in more tables of the SQLite file.
      --models <folder>  Use these model files, such as the ones that "entity-admin
                         generate" wrote. Default: models made from the tables.
  -p, --port <number>    Default: 4600, or a free port if that one is in use.
      --reset-password   With --write, give the first admin a new password.
  -h, --help             Show this text.

Stop it with Ctrl-C. If it cannot start, it says why and exits with 2.`;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A second signal finds no listener, and so ends the process at once. */
function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

export async function serveCommand(args: string[], output: Output): Promise<number> {
  const { values, positionals } = parseOptions('serve', args, {
    write: { type: 'boolean', default: false },
    models: { type: 'string' },
    port: { type: 'string', short: 'p' },
    'reset-password': { type: 'boolean', default: false },
    help: { type: 'boolean', short: 'h', default: false },
  });
  const [database, ...extra] = positionals;
  const { write: isWritable, models, port, 'reset-password': isReset } = values;
  if (values.help) {
    output.log(HELP);
    return 0;
  }
  if (!database || extra.length > 0)
    throw new UsageError('Name one database, as in: entity-admin serve postgres://localhost/shop');
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
    throw new UsageError(`--port takes a number from 0 to 65535, not "${port}".`);
  if (isReset && !isWritable)
    throw new UsageError(
      '--reset-password needs --write. A read-only admin gets a new password at each start.',
    );

  const { serve } = await import('./serve.js');
  const admin = await serve({
    database,
    isWritable,
    models,
    port: port === undefined ? port : Number(port),
    isReset,
  });
  const interrupted = interruption();
  for (const note of admin.notes) output.error(`Note: ${note}`);
  output.log(
    [
      ...(admin.notes.length > 0 ? [''] : []),
      `The admin for ${admin.title} is at ${admin.url}`,
      isWritable
        ? 'Changes are saved in the database.'
        : 'It is read-only. To allow changes, start it with --write.',
      '',
      ...(admin.signIn
        ? [
            `  Email     ${admin.signIn.email}`,
            `  Password  ${admin.signIn.password}`,
            '',
            isWritable
              ? 'Keep the password, as it is not shown again.'
              : 'The password lasts until you stop the admin.',
          ]
        : ['Sign in as before. If you have lost the password, start it with --reset-password.']),
      'Stop it with Ctrl-C.',
    ].join('\n'),
  );
  await interrupted;
  await admin.close();
  return 0;
}
