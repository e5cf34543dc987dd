import { evaluate, judgeRelated } from '../../query/evaluate.js';
import { ALL, and, type Filter, type RelationFilter } from '../../query/filter.js';
import { withIds } from '../../query/withIds.js';
import type { DataRow, Values } from '../Backend.js';
import type { EntityInfo } from '../EntityInfo.js';
import { calculate } from '../formula/calculate.js';

export interface RowSource {
  /** How many rows one `find` may ask for. */
  batchSize: number;
  /** The matching rows that the user may read. A hidden field is absent, or named in `_can`. Undefined is no answer. */
  find(entity: EntityInfo, filter: Filter, fields: readonly string[]): Promise<DataRow[] | undefined>;
  /** A row that counts in place of the stored one, as it is about to be written. */
  unwritten?(entity: EntityInfo, id: unknown): Values | undefined;
}

/** Asks for some fields of some rows, or whether they pass a test. */
interface Question {
  entity: EntityInfo;
  test: Filter | undefined;
  fields: Set<string>;
  ids: Set<unknown>;
}

const keyOf = ({ name }: EntityInfo, id: unknown, subject: string) => `${name} ${subject} ${String(id)}`;

/**
 * Lets synchronous code read stored rows. What it reads is undefined at first, and `load` then fetches all of that
 * together. What the user may not see stays undefined, so no answer depends on it. An empty value is null.
 */
export class Lookup {
  /** How many reads have given undefined. */
  gaps = 0;
  private readonly known = new Map<string, unknown>();
  private readonly questions = new Map<string, Question>();

  constructor(private readonly source: RowSource) {}

  get hasQuestions(): boolean {
    return this.questions.size > 0;
  }

  /** A row whose values are what `read` says. Where that is undefined, navigations and formulas follow from the rest. */
  rowOf(entity: EntityInfo, read: (name: string) => unknown): Values {
    const valueOf = (name: string): unknown => {
      const value = read(name);
      if (value !== undefined) return value;
      const [field, relation] = [entity.findField(name), entity.findRelation(name)];
      if (field?.isFormula) return this.unlessGap(() => calculate(field, row));
      if (relation?.kind !== 'belongsTo') return undefined;
      const id = row[relation.field.name];
      return id === undefined || id === null ? id : this.find(relation.target, id);
    };
    const get = (_row: Values, name: string) => {
      const value = valueOf(name);
      if (value === undefined) this.gaps++;
      return value;
    };
    const row: Values = new Proxy({}, { get });
    return row;
  }

  /** The row with a key. */
  find(entity: EntityInfo, id: unknown): Values {
    return (
      this.source.unwritten?.(entity, id) ?? this.rowOf(entity, (name) => this.storedValue(entity, id, name))
    );
  }

  storedValue(entity: EntityInfo, id: unknown, name: string): unknown {
    if (name === 'id') return id;
    return entity.findField(name) && this.ask(entity, id, name);
  }

  /** What `compute` gives, unless it has read something unknown. */
  unlessGap<T>(compute: () => T): T | undefined {
    const { gaps } = this;
    const result = compute();
    return this.gaps === gaps ? result : undefined;
  }

  /** Undefined where the answer depends on something unknown. */
  test(entity: EntityInfo, row: Values, filter: Filter): boolean | undefined {
    return evaluate(filter, row, entity, (leaf) => this.testRelated(entity, row, leaf));
  }

  /** Runs code again and again, until all that it reads has been loaded. */
  async settle<T>(run: () => T): Promise<T> {
    for (;;) {
      const result = run();
      if (!this.hasQuestions) return result;
      await this.load();
    }
  }

  async load(): Promise<void> {
    const { source, known } = this;
    const questions = [...this.questions.values()];
    this.questions.clear();
    const answers = new Map<string, unknown>();
    for (const { entity, test, fields, ids } of questions) {
      for (const id of ids) for (const name of fields) answers.set(keyOf(entity, id, name), undefined);
      const [all, names] = [[...ids], [...fields]];
      for (let at = 0; at < all.length; at += source.batchSize) {
        const batch = all.slice(at, at + source.batchSize);
        const rows = await source.find(entity, and(withIds(entity, batch), test ?? ALL), test ? [] : names);
        if (!rows) continue;
        for (const name of names) {
          for (const id of test ? batch : []) answers.set(keyOf(entity, id, name), false);
          for (const row of rows.filter(({ _can }) => !_can?.hiddenFields.includes(name)))
            answers.set(keyOf(entity, row.id, name), test ? true : row[name]);
        }
      }
    }
    for (const [key, answer] of answers) known.set(key, answer);
  }

  private testRelated(entity: EntityInfo, row: Values, leaf: RelationFilter): boolean | undefined {
    const { kind, target } = entity.relation(leaf.relation);
    const value = row[leaf.relation];
    if (value === undefined)
      return kind === 'belongsTo' || !row.id
        ? undefined
        : (this.ask(entity, row.id, JSON.stringify(leaf), leaf) as boolean | undefined);
    const rows = [value ?? []].flat() as Values[];
    return judgeRelated(
      leaf,
      rows.map((each) => this.test(target, each, leaf.filter)),
    );
  }

  private ask(entity: EntityInfo, id: unknown, subject: string, test?: Filter): unknown {
    const key = keyOf(entity, id, subject);
    if (this.known.has(key)) return this.known.get(key);
    const topic = keyOf(entity, '', test ? subject : '');
    const question = this.questions.get(topic) ?? { entity, test, fields: new Set(), ids: new Set() };
    this.questions.set(topic, question);
    question.fields.add(subject);
    question.ids.add(id);
    return undefined;
  }
}
