import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { classNameOf } from './classNameOf.js';
import { planDatabase } from './database/planDatabase.js';
import { namesDatabase, readDatabase } from './database/readDatabase.js';
import { surveyDatabase } from './database/surveyDatabase.js';
import type { Plan } from './plan.js';
import { planChanges, type Change } from './planChanges.js';
import { planPostGraphile } from './planPostGraphile.js';
import { planProtocol } from './planProtocol.js';
import { readSchema } from './readSchema.js';
import { renderIndex, renderModel } from './renderModel.js';
import { UsageError } from './UsageError.js';

interface GenerateOptions {
  source: string;
  out: string;
  headers: Headers;
  /** Finds the changes without making them. */
  check: boolean;
}

/** Each file is renamed into place once all are written, so a full disk cannot cut one short. */
async function apply(folder: string, changes: readonly Change[]): Promise<void> {
  const draftOf = (path: string) => `${path}.${process.pid}.tmp`;
  try {
    await mkdir(folder, { recursive: true });
    for (const { path, text } of changes) if (text !== undefined) await writeFile(draftOf(path), text);
    for (const { path, text } of changes) await (text === undefined ? rm(path) : rename(draftOf(path), path));
  } catch (error) {
    await Promise.allSettled(changes.map(({ path }) => rm(draftOf(path))));
    throw new UsageError(`Could not write to ${folder}: ${(error as Error).message}`);
  }
}

async function planSchema(source: string, headers: Headers): Promise<Plan> {
  const { schema, refusalsOf } = await readSchema(source, headers);
  const plan = planProtocol(schema) ?? (await planPostGraphile(schema, refusalsOf));
  if (plan?.entities.length) return plan;
  const complaint = `${source} has no entities in the form of the entity-admin server, C#Bot or PostGraphile 4.`;
  throw new UsageError([complaint, ...(plan?.notes ?? [])].join('\n'));
}

interface Models {
  plan: Plan;
  /** Their text, by file name. */
  files: Map<string, string>;
}

function render(plan: Plan): Models {
  const files = new Map([['index.ts', renderIndex(plan)]]);
  for (const entity of plan.entities) {
    const name = `${classNameOf(entity.name)}.ts`;
    if (files.has(name))
      throw new UsageError(`Two entities would both be written to ${name}. Rename one in the schema.`);
    files.set(name, renderModel(entity, plan));
  }
  return { plan, files };
}

/** The models for a PostgreSQL URL or a SQLite file. It writes nothing. */
export async function modelsOfDatabase(location: string): Promise<Models> {
  return render(planDatabase(await readDatabase(location, surveyDatabase)));
}

export async function generate({
  source,
  out,
  headers,
  check,
}: GenerateOptions): Promise<{ plan: Plan; changes: Change[] }> {
  const { plan, files } = (await namesDatabase(source))
    ? await modelsOfDatabase(source)
    : render(await planSchema(source, headers));
  const changes = await planChanges(out, files);
  if (!check) await apply(out, changes);
  return { plan, changes };
}
