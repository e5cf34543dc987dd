import { parseArgs } from 'node:util';
import { generate } from './generate.js';
import type { Plan } from './plan.js';
import { UsageError } from './UsageError.js';

const HELP = `Usage: entity-admin generate <url or schema file> --out <folder>

Writes one model file for each entity of a GraphQL schema, and an index.ts that
exports \`models\`. The schema is that of the entity-admin server, a C#Bot
application or PostGraphile 4: an address, or a file of SDL or introspection JSON.

Options:
  -o, --out <folder>          Where the models go.
  -H, --header <name: value>  Sent to the server. Give it once for each header.
      --check                 Write nothing, and exit with 1 if the models are out of date.
  -h, --help                  Show this text.

To keep an edit, make it inside a protected region and change the region's "off"
to "on". Any other problem exits with 2, before anything is written.`;

const HOW_TO_USE: Record<Plan['backend'], string> = {
  reference: '<EntityAdmin models={models} url="/api" />',
  csharpbot: '<EntityAdmin models={models} url="/api" />',
  postgraphile:
    "<EntityAdmin models={models} dataSource={createPostGraphileDataSource({ url: '/graphql' })} />",
};

function parse(args: string[]) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: {
        out: { type: 'string', short: 'o' },
        header: { type: 'string', short: 'H', multiple: true, default: [] },
        check: { type: 'boolean', default: false },
        help: { type: 'boolean', short: 'h', default: false },
      },
    });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split('. ')[0]}. See entity-admin --help.`);
  }
}

function headersOf(lines: string[]): Headers {
  const headers = new Headers();
  for (const line of lines) {
    const [, name = '', value = ''] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name.trim(), value);
    } catch {
      // The line is not repeated, as it may hold a secret.
      throw new UsageError('A --header has the form "Name: value".');
    }
  }
  return headers;
}

async function runCommand(args: string[], output: Pick<Console, 'log' | 'error'>): Promise<number> {
  const { values, positionals } = parse(args);
  const [command, source, ...extra] = positionals;
  const { out, check } = values;
  if (values.help) {
    output.log(HELP);
    return 0;
  }
  if (command !== 'generate')
    throw new UsageError(command ? `There is no command "${command}".\n\n${HELP}` : HELP);
  if (!source || extra.length > 0)
    throw new UsageError(
      'Name one address or schema file, as in: entity-admin generate schema.graphql --out models',
    );
  if (!out) throw new UsageError('Name the folder for the models with --out.');

  const { plan, changes } = await generate({ source, out, check, headers: headersOf(values.header) });
  for (const note of plan.notes) output.error(`Note: ${note}`);
  if (changes.length === 0) {
    output.log(`The models in ${out} are up to date.`);
    return 0;
  }
  for (const { path, text } of changes)
    output.log(`${check ? 'Out of date:' : text === undefined ? 'Removed' : 'Wrote'} ${path}`);
  if (check) return 1;
  output.log(`\nFill in the access rules marked TODO, and render:\n  ${HOW_TO_USE[plan.backend]}`);
  return 0;
}

/** Runs the command line, and gives its exit code. */
export async function run(args: string[], output: Pick<Console, 'log' | 'error'> = console): Promise<number> {
  try {
    return await runCommand(args, output);
  } catch (error) {
    output.error(error instanceof UsageError ? error.message : error);
    return 2;
  }
}
