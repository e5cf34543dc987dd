import { sql } from 'kysely';
import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { isUpload } from '../../../../src/model/fieldTypes/file.js';
import { isStorable } from '../../../../src/model/fieldTypes/text.js';
import { problem } from '../../../../src/model/problems.js';
import { readFile } from '../readFile.js';
import type { Draft } from './Draft.js';
import type { Mutation } from './Mutation.js';

const fileFields = (entity: EntityInfo) =>
  entity.fields.filter((field) => field.type.isFile).map(({ name }) => name);

async function copyOf({ scope }: Mutation, id: string): Promise<File | undefined> {
  const file = await readFile(scope, id);
  return file && new File([await file.content()], file.name, { type: file.contentType });
}

/**
 * Finds the content for each file field that a draft changes: a `File`, a part of the request, or a copy of a file
 * that the caller may read. A file belongs to one row, so a part keeps its id only where that id is free.
 */
export async function stageFiles(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const taken = new Set<string>();
  for (const name of fileFields(entity)) {
    for (const draft of drafts) {
      const value = draft.after[name] as string | File | null;
      if (value === null || !draft.changedFields.includes(name)) continue;
      const part = isUpload(value) ? undefined : mutation.scope.circumstances.uploads?.get(value);
      const file = isUpload(value) ? value : (part ?? (await copyOf(mutation, value)));
      if (!file) {
        draft.complain(name, [problem('problem.file')]);
        continue;
      }
      mutation.admitFile(file);
      const isFree =
        part &&
        !taken.has(value as string) &&
        (await mutation.transaction.query(sql`select 1 from _files where id = ${value}`)).length === 0;
      const id = isFree ? (value as string) : crypto.randomUUID();
      taken.add(id);
      draft.after[name] = id;
      draft.files.set(name, file);
    }
  }
}

export async function storeFiles({ transaction }: Mutation, drafts: readonly Draft[]): Promise<void> {
  for (const { entity, after, files } of drafts) {
    for (const [field, file] of files) {
      const name = (isStorable(file.name) && file.name.slice(-255).replace(/^\p{Surrogate}/u, '')) || 'file';
      const values = [
        after[field],
        entity.name,
        field,
        String(after.id),
        name,
        file.type || 'application/octet-stream',
        file.size,
        new Uint8Array(await file.arrayBuffer()),
      ];
      await transaction.query(
        sql`insert into _files (id, entity, field, row_id, name, content_type, size, content) values (${sql.join(values)})`,
      );
    }
  }
}

/** Deletes the files that rows held before and hold no more. */
export async function dropFiles(
  { transaction }: Mutation,
  entity: EntityInfo,
  rows: readonly { before?: Values | undefined; after?: Values | undefined }[],
): Promise<void> {
  const ids = fileFields(entity).flatMap((name) =>
    rows.flatMap(({ before, after }) => (before?.[name] === after?.[name] ? [] : (before?.[name] ?? []))),
  );
  if (ids.length > 0)
    await transaction.query(
      sql`delete from _files where ${transaction.dialect.isAmong('text', sql.id('id'), ids)}`,
    );
}
