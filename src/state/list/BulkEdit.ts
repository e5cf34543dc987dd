import type { DataRow, Id } from '../../model/Backend.js';
import type { Lookup } from '../../model/conditions/Lookup.js';
import { overrides } from '../../model/conditions/rowOfModel.js';
import { whenOf } from '../../model/conditions/whenOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { checkType, checkValue } from '../../model/validateField.js';
import { EntityError } from '../../query/EntityError.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import { formFieldsOf } from '../form/formFields.js';
import { trimEdit } from '../form/trimming.js';
import type { Text } from '../messages/Text.js';

/** A change of some fields to one value each, on those of the given rows where the user may make all of it. */
export class BulkEdit {
  /** Holds the new values. */
  readonly draft: AnyModel;
  /** Those that can be changed on one of the rows at least, and that many rows can share a value of. */
  readonly fields: FieldInfo[];
  private readonly picked = new Cell<readonly FieldInfo[]>([]);

  constructor(
    private readonly admin: Admin,
    private readonly entity: EntityInfo,
    private readonly rows: readonly DataRow[],
  ) {
    this.draft = new entity.modelClass();
    this.fields = formFieldsOf(entity, 'edit', {
      locked: [],
      hidden: admin.session.rightsOf(entity).hiddenFields,
    })
      .flatMap(({ name, isReadOnly }) => (isReadOnly ? [] : (entity.findField(name) ?? [])))
      .filter(({ constraints, isWriteOnly, type }) => !constraints.unique && !isWriteOnly && !type.isFile)
      .filter((field) => rows.some((row) => this.allows(row, [field])));
    // The draft is no new row, so none of its boxes is left to a column's default.
    const state = stateOf(this.draft);
    for (const { name, displayType } of this.fields)
      if (displayType === 'checkbox') state.initialise(name, state.get(name) ?? false);
    overrides.set(state, (field, value, lookup) =>
      this.chosen.includes(field) ? value : this.sharedValue(field, lookup),
    );
  }

  get chosen(): readonly FieldInfo[] {
    return this.picked.get();
  }

  get ids(): Id[] {
    return this.rows.filter((row) => this.allows(row, this.chosen)).map(({ id }) => id);
  }

  get skipped(): number {
    return this.rows.length - this.ids.length;
  }

  toggle(field: FieldInfo): void {
    const { chosen } = this;
    this.picked.set(this.fields.filter((each) => chosen.includes(each) !== (each === field)));
  }

  /** False where a value is not valid. A validator that needs the rest of a row is left to the backend. */
  async apply(): Promise<boolean> {
    const { entity, chosen, ids } = this;
    const { dataSource } = this.admin;
    const state = stateOf(this.draft);
    await state.saving;
    for (const field of chosen) {
      trimEdit(state, field.name);
      const unreadable = state.unreadableOf(field.name);
      const check = whenOf(field) ? checkType : checkValue;
      state.setProblems(field.name, unreadable ? [unreadable] : check(field, state.get(field.name)));
    }
    if (chosen.length === 0 || chosen.some(({ name }) => state.problemsOf(name).length > 0)) return false;
    // An unticked box shows "no", and must not store "empty". An array column seldom takes null.
    const emptyOf = (field: FieldInfo) =>
      field.displayType === 'checkbox' ? false : field.type.isSequence ? [] : null;
    const valueOf = (field: FieldInfo) => field.coerce(state.get(field.name)) ?? emptyOf(field);
    const values = Object.fromEntries(chosen.map((field) => [field.name, valueOf(field)]));
    if (dataSource.updateMany) await dataSource.updateMany(entity, ids, values);
    else {
      const rows = ids.map((id) => ({ ...values, id }));
      await dataSource.update(entity, rows, { select: { fields: [] } });
    }
    return true;
  }

  /** A refusal in words, with each field that it names, as that may be one that was not chosen. */
  describe(error: unknown, { errorText, problemText }: Text): string {
    const found = Object.entries(error instanceof EntityError ? error.problems : {}).map(
      ([name, problems]) =>
        `${this.entity.findField(name)?.label ?? name}: ${problems.map(problemText).join(' ')}`,
    );
    return found.join(' ') || errorText(error);
  }

  /** The value that all the rows have in a field, by which a picker can be narrowed. Undefined where they differ. */
  private sharedValue(field: FieldInfo, lookup: Lookup): unknown {
    const [first, ...others] = this.rows.map(({ id }) => lookup.storedValue(this.entity, id, field.name));
    return others.every((other) => other !== undefined && field.isSame(first, other)) ? first : undefined;
  }

  private allows(row: DataRow, fields: readonly FieldInfo[]): boolean {
    const { update, readOnlyFields, hiddenFields } = this.admin.session.rightsOn(this.entity, row);
    return update && !fields.some(({ name }) => readOnlyFields.includes(name) || hiddenFields.includes(name));
  }
}
