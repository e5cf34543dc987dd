import { generate } from './generate.js';
import { parseOptions, type Output } from './parseOptions.js';
import type { Plan } from './plan.js';
import { UsageError } from './UsageError.js';

const HELP = `Usage: entity-admin generate <database, url or schema file> --out <folder>

Writes one model file for each table of a database or entity of a GraphQL schema,
and an index.ts that exports \`models\`. A database is a postgres:// URL or a SQLite
file, and is only read. A schema is that of the entity-admin server, a C#Bot
application or PostGraphile 4: an address, or a file of SDL or introspection JSON.

Options:
  -o, --out <folder>          Where the models go.
  -H, --header <name: value>  Sent to the server. Give it once for each header.
      --check                 Write nothing, and exit with 1 if the models are out of date.
  -h, --help                  Show this text.

To keep an edit, make it inside a protected region and change the region's "off"
to "on". Any other problem exits with 2, before anything is written.`;

const HOW_TO_USE: Record<Exclude<Plan['backend'], 'database'>, string> = {
  reference: '<EntityAdmin models={models} url="/api" />',
  csharpbot: '<EntityAdmin models={models} url="/api" />',
  postgraphile:
    "<EntityAdmin models={models} dataSource={createPostGraphileDataSource({ url: '/graphql' })} />",
};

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

export async function generateCommand(args: string[], output: Output): Promise<number> {
  const { values, positionals } = parseOptions('generate', args, {
    out: { type: 'string', short: 'o' },
    header: { type: 'string', short: 'H', multiple: true, default: [] },
    check: { type: 'boolean', default: false },
    help: { type: 'boolean', short: 'h', default: false },
  });
  const [source, ...extra] = positionals;
  const { out, check } = values;
  if (values.help) {
    output.log(HELP);
    return 0;
  }
  if (!source || extra.length > 0)
    throw new UsageError(
      'Name one database, address or schema file, as in: entity-admin generate schema.graphql --out models',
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
  output.log(
    plan.backend === 'database'
      ? `\nOnly the group Admin has access. To see the models at work, run:\n  npx entity-admin serve <database> --models ${out}`
      : `\nFill in the access rules marked TODO, and render:\n  ${HOW_TO_USE[plan.backend]}`,
  );
  return 0;
}
