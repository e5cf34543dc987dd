import type { ModelClass } from 'entity-admin/model';
import { describe } from '../../../src/model/EntityInfo.js';
import { lowerFirst } from '../../../src/model/naming.js';
import { HttpClient } from '../../support/HttpClient.js';

type Id = string | number;

/** A caller over HTTP who writes through GraphQL. A write gives `done`, or the code of its refusal. */
export class Actor extends HttpClient {
  /** The user's id. A visitor has none. */
  id = '';
  /** The error of the latest write, if it was refused. */
  refusal: { message: string; extensions?: Record<string, unknown> } | undefined;

  async list(model: ModelClass, fields = 'id', filters = '') {
    const field = lowerFirst(describe(model).plural);
    return (await this.data(`{ rows: ${field}${filters && `(${filters})`} { ${fields} } }`)).rows;
  }

  /** One field of each readable row. */
  async column(model: ModelClass, field = 'name', filters = ''): Promise<unknown[]> {
    return (await this.list(model, field, filters)).map((row: Record<string, unknown>) => row[field]);
  }

  create(model: ModelClass, ...rows: object[]) {
    return this.save('create', model, rows);
  }

  update(model: ModelClass, ...rows: object[]) {
    return this.save('update', model, rows);
  }

  merge(model: ModelClass, relation: string, row: object) {
    return this.save('update', model, [row], [relation]);
  }

  delete(model: ModelClass, ...ids: Id[]) {
    const { name } = describe(model);
    return this.mutate(`mutation ($ids: [ID]) { delete${name}(${lowerFirst(name)}Ids: $ids) { id } }`, {
      ids,
    });
  }

  async mutate(query: string, variables?: object): Promise<string> {
    this.refusal = (await this.graphql(query, variables)).errors?.[0];
    return this.refusal ? String(this.refusal.extensions?.code) : 'done';
  }

  /** Sends an operation with a part for each file, named by its id. */
  async upload(query: string, variables: object, files: Record<string, File>): Promise<string> {
    const body = new FormData();
    for (const part of Object.entries({ query, variables: JSON.stringify(variables), ...files }))
      body.set(...part);
    const { errors } = await (await this.fetch('/api/graphql', { method: 'POST', body })).json();
    return errors?.[0].extensions.code ?? 'done';
  }

  /** Gives the lines of an import's answer as one object, with `result` and any `problems`, or `errors`. */
  async import(model: ModelClass, rows: object[], options: object = {}) {
    const records = rows.map((values, at) => ({ line: at + 2, values }));
    const body = JSON.stringify({ records, matchBy: ['id'], ...options });
    const init = { method: 'POST', body, headers: { 'Content-Type': 'application/json' } };
    const text = await (await this.fetch(`/api/entity/${describe(model).name}/import`, init)).text();
    return Object.assign(
      {},
      ...text
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    );
  }

  private save(action: string, model: ModelClass, rows: object[], merged: string[] = []) {
    const { name, plural, isUser } = describe(model);
    const input = `${name}${isUser && action === 'create' ? 'Create' : ''}Input`;
    return this.mutate(
      `mutation ($rows: [${input}], $merged: [String]) {
        ${action}${name}(${lowerFirst(plural)}: $rows, mergeReferences: $merged) { id }
      }`,
      { rows, merged },
    );
  }
}
