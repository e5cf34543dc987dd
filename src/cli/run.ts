import type { Output } from './parseOptions.js';
import { UsageError } from './UsageError.js';

const HELP = `Usage: entity-admin <command> [options]

Commands:
  serve <database>                  Run an admin on a PostgreSQL or SQLite database.
  generate <source> --out <folder>  Write the models of a database or a GraphQL schema.

Add --help to a command to see its options.`;

/** Each loads only when it is run. */
const COMMANDS = new Map([
  ['generate', async () => (await import('./generateCommand.js')).generateCommand],
  ['serve', async () => (await import('./serve/serveCommand.js')).serveCommand],
]);

async function runCommand(args: string[], output: Output): Promise<number> {
  // Options may stand before the command.
  const at = args.findIndex(
    (arg, index) => COMMANDS.has(arg) && !/^(-[oH]|--(out|header))$/.test(args[index - 1] ?? ''),
  );
  const load = COMMANDS.get(args[at] ?? '');
  if (load) return (await load())(args.toSpliced(at, 1), output);
  if (args.includes('--help') || args.includes('-h')) {
    output.log(HELP);
    return 0;
  }
  throw new UsageError(args[0] ? `There is no command "${args[0]}".\n\n${HELP}` : HELP);
}

/** A message may repeat an argument, and a mistyped URL still holds its password. */
const withoutPasswords = (message: string) =>
  message.replace(/(:\/+[^\s:/@]*:)\S*@/g, '$1…@').replace(/(password=)[^\s&"]+/gi, '$1…');

/** Runs the command line, and gives its exit code. */
export async function run(args: string[], output: Output = console): Promise<number> {
  try {
    return await runCommand(args, output);
  } catch (error) {
    output.error(error instanceof UsageError ? withoutPasswords(error.message) : error);
    return 2;
  }
}
