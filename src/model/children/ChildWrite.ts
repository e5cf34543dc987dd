import { runInAction } from 'mobx';
import type { EntityError, Problem } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Backend, DataRow, Id, Selection, Values } from '../Backend.js';
import { absorb, hydrate } from '../hydrate.js';
import type { AnyModel } from '../Model.js';
import { stateOf, type ModelState } from '../ModelState.js';
import { problem } from '../problems.js';
import { editedOf, relatedOf, storedOf } from '../relatedEdits.js';
import type { HasMany } from '../relations.js';
import { RowWrite } from '../RowWrite.js';
import { validateModel } from '../validateModel.js';
import { hasLostRows } from './hasLostRows.js';
import { loadChildren } from './loadChildren.js';
import { matchSaved } from './matchSaved.js';

/** The name under which a child keeps the problems that concern no one field of it. */
export const WHOLE_ROW = '';

/** How a form takes part in saving the children that it shows. */
export interface ChildOptions {
  select: Selection;
  /** False for a new child that is only an empty row on the screen. */
  isSaved(child: AnyModel): boolean;
  /** The fields of a child that are neither validated nor sent. */
  omittedOf(child: AnyModel): readonly string[];
  /** Takes in the children as they are stored after the save. */
  merge(rows: readonly DataRow[]): void;
}

/** One entry of the list that is sent. A child that is deleted has no `write`. */
interface Entry {
  child: AnyModel;
  write?: RowWrite;
}

/** One relation's part in a save of its parent. Only the children that were added, changed or removed are sent. */
export class ChildWrite {
  private entries: Entry[] = [];
  private rows: DataRow[] | undefined;

  constructor(
    private readonly parent: ModelState,
    readonly relation: HasMany,
    private readonly withRelated: boolean,
    private readonly options?: ChildOptions,
  ) {}

  /** What is wrong with the children that would be sent, by paths such as `lines.quantity`. */
  async validate(): Promise<Record<string, Problem[]>> {
    const { name, target } = this.relation;
    const { written } = this;
    const isWritten = new Set(written);
    // What an earlier save found and this one will not check again is out of date.
    runInAction(() => {
      for (const child of [...this.children, ...this.removed]) {
        const unchecked = isWritten.has(child)
          ? this.omittedOf(child)
          : target.members.map((member) => member.name);
        for (const each of [WHOLE_ROW, ...unchecked]) stateOf(child).setProblems(each, []);
      }
    });
    const checks = written.map(async (child, at) => {
      const its = stateOf(child);
      const omitted = this.omittedOf(child);
      const names = target.members.map((member) => member.name).filter((each) => !omitted.includes(each));
      await validateModel(child, names);
      for (const list of names)
        if (hasLostRows(its, list)) its.setProblems(list, [problem('problem.nestedRemoval')]);
      return { at, found: its.problemsByName(names) };
    });
    const problems: Record<string, Problem[]> = {};
    for (const { at, found } of await Promise.all(checks)) {
      const rows = this.relation.isList ? [at] : [];
      for (const [field, list] of Object.entries(found))
        (problems[`${name}.${field}`] ??= []).push(...list.map((each) => ({ ...each, rows })));
    }
    return problems;
  }

  /** The relation's value in the parent's input, or undefined where nothing has changed. */
  input(): Values | Values[] | null | undefined {
    const { parent, relation } = this;
    const isKnown = parent.loaded.has(relation.name);
    if (!relation.isList && parent.isStored && !isKnown && parent.get(relation.name) === null) return null;
    this.entries = [
      ...this.written.map((child) => ({
        child,
        write: new RowWrite(child, this.omittedOf(child), [this.parent], this.withRelated),
      })),
      ...this.removed.map((child) => ({ child })),
    ];
    const loaded = new Set(storedOf(parent, relation.name));
    const rows = this.entries.map(({ child, write }): Values => {
      const { isStored, version } = stateOf(child);
      const id: unknown = isStored ? stateOf(child).baselineOf('id') : child.id;
      return {
        ...(write?.input ?? { _delete: true }),
        // Without any id, it would overwrite the child that someone else has added meanwhile.
        ...(!relation.isList && isKnown && { id: null }),
        ...(!isEmpty(id) && { id }),
        // Even an empty version says that the row was loaded from here, so that it is not made again if it has gone.
        ...(isStored && (version !== undefined || loaded.has(child)) && { _version: version ?? null }),
      };
    });
    return relation.isList && rows.length > 0 ? rows : rows[0];
  }

  /** Whether the child of a `@hasOne` gives way to another, which one nested row cannot say. */
  get isReplacement(): boolean {
    const [stored] = storedOf(this.parent, this.relation.name);
    return !this.relation.isList && stored !== undefined && this.children.some(({ id }) => id !== stored.id);
  }

  /** Gives each child the part of the backend's refusal that concerns it. */
  showRefusal({ problems, rowPath, message, reason, createdRows = [] }: EntityError): void {
    const { name, target, isList } = this.relation;
    const add = (at: unknown, field: string, found: Problem) => {
      const entry = this.entries[isList ? Number(at) : 0];
      const its = entry && stateOf(entry.child);
      const member = target.members.find(
        (each) => each.name === field || ('reference' in each && each.reference?.name === field),
      );
      const place = (entry?.write && member?.name) ?? WHOLE_ROW;
      its?.setProblems(place, [...its.problemsOf(place), found]);
    };
    for (const [path, list] of Object.entries(problems)) {
      const [first, field = WHOLE_ROW] = path.split('.');
      if (first === name && (isList || field)) for (const found of list) add(found.rows?.[0], field, found);
    }
    if (rowPath?.[0] === name && Object.keys(problems).length === 0)
      add(rowPath[1], WHOLE_ROW, { ...reason, message });
    // With its id, a row that the backend could not take back is updated by the next save, not created again.
    for (const { entity, rowPath: path, id } of createdRows) {
      const isChild = entity === target.name && path[0] === name && path.length === (isList ? 2 : 1);
      const entry = isChild ? this.entries[isList ? Number(path[1]) : 0] : undefined;
      if (entry) stateOf(entry.child).put('id', id);
    }
  }

  /** To be called when the parent is saved. The save has worked, so a failure to read is none of its own. */
  async reload(backend: Backend, parentId: Id): Promise<void> {
    if (this.entries.length === 0 && !this.options) return;
    const { select } = this.options ?? {};
    const nested = this.entries.flatMap(({ write }) => write?.relations ?? []);
    const relations = { ...Object.fromEntries(nested.map(({ name }) => [name, {}])), ...select?.relations };
    this.rows = await loadChildren(backend, this.relation, parentId, {
      select: { withRights: true, relations },
    }).catch(() => undefined);
  }

  /** Makes what was sent the stored state. A new child that cannot be read back leaves the list, as it has no id. */
  settle(backend: Backend): void {
    const { parent, relation, entries, rows, options } = this;
    if (entries.length === 0 && !options) return;
    const known = new Set(storedOf(parent, relation.name));
    const byId = new Map(rows?.map((row) => [String(row.id), row]));
    const rowOf = (child: AnyModel) => byId.get(String(child.id));
    const taken = new Set([...known, ...entries.map(({ child }) => child)].map(rowOf));
    // Changing a part of a key gives a stored row another id too.
    const unnamed = entries.filter(({ child, write }) => write && !rowOf(child));
    const matches = matchSaved(
      relation.target,
      unnamed.map(({ write }) => write?.input ?? {}),
      rows?.filter((row) => !taken.has(row)) ?? [],
    );
    const matched = new Map(unnamed.map(({ child }, at) => [child, matches[at]]));
    const left = new Set<AnyModel>();
    for (const { child, write } of entries) {
      write?.settle(backend, matched.get(child) ?? rowOf(child));
      if (write && stateOf(child).isStored) known.add(child);
      else left.add(child);
    }
    const isLeft = (child: AnyModel) => !left.has(child);
    this.put([...known].filter(isLeft), this.children.filter(isLeft));
    if (!rows) parent.loaded.delete(relation.name);
    else if (options) options.merge(rows);
    else this.refresh(rows, backend);
  }

  private get children(): AnyModel[] {
    return relatedOf(this.parent, this.relation.name);
  }

  private get written(): AnyModel[] {
    const { parent } = this;
    const before = new Set(storedOf(parent, this.relation.name).map((child) => child.id ?? child));
    return this.children.filter((child) => {
      const its = stateOf(child);
      if (!before.has(child.id ?? child)) return this.options?.isSaved(child) ?? true;
      const omitted = this.omittedOf(child);
      const isEdited = (name: string) =>
        its.isChanged(name) || (this.withRelated && editedOf(its, name, [parent]).length > 0);
      return its.entity.members.some(({ name }) => !omitted.includes(name) && isEdited(name));
    });
  }

  private get removed(): AnyModel[] {
    const kept = new Set(this.children.map(({ id }) => String(id)));
    if (this.isReplacement) return [];
    return storedOf(this.parent, this.relation.name).filter(
      (child) => stateOf(child).isStored && !kept.has(String(child.id)),
    );
  }

  private omittedOf(child: AnyModel): string[] {
    return [this.relation.inverse.field.name, ...(this.options?.omittedOf(child) ?? [])];
  }

  /** Takes in what others wrote, and keeps what was edited during the save. */
  private refresh(rows: readonly DataRow[], backend: Backend): void {
    const { parent, relation, children } = this;
    const before = new Set(storedOf(parent, relation.name));
    const byId = new Map([...before, ...children].map((child) => [String(child.id), child]));
    const stored = rows.map((row) => {
      const child = byId.get(String(row.id));
      // An edited child keeps its version, so that a change by someone else is a conflict at the next save.
      if (child && !child.isDirty) absorb(child, row);
      return child ?? hydrate(relation.target, row, backend);
    });
    const [present, listed] = [new Set(stored), new Set(children)];
    parent.loaded.add(relation.name);
    this.put(stored, [
      ...children.filter((child) => present.has(child) || !before.has(child)),
      ...stored.filter((child) => !before.has(child) && !listed.has(child)),
    ]);
  }

  private put(stored: AnyModel[], current: AnyModel[]): void {
    const { name, isList } = this.relation;
    this.parent.setBaseline(name, isList ? stored : stored.at(-1));
    this.parent.put(name, isList ? current : current[0]);
  }
}
