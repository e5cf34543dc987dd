import type { DataRow, Id } from '../../model/Backend.js';
import { loadChildren } from '../../model/children/loadChildren.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hasCode } from '../../query/EntityError.js';
import { loadRow } from '../loadRow.js';
import type { FormContext } from './Draft.js';
import { childRelationsOf } from './formFields.js';
import { formSelection, type FormSelection } from './formSelection.js';

/** Reads a form's row with its children: one request for the row, and one for each relation that the form edits. */
export class FormLoader {
  /** When the latest load began, by `performance.now()`. */
  askedAt = performance.now();
  private withLists = true;

  constructor(
    private readonly entity: EntityInfo,
    private readonly context: FormContext,
  ) {}

  get selection(): FormSelection {
    return formSelection(this.entity, this.context.session, this.withLists);
  }

  /** Gives undefined where there is no such row, or the user may not read it. */
  async load(id: Id, signal: AbortSignal): Promise<DataRow | undefined> {
    const { entity, selection } = this;
    const { dataSource, session } = this.context;
    this.askedAt = performance.now();
    const lists = childRelationsOf(entity, session).map(async (relation) => {
      const select = selection.children.get(relation.name);
      const rows = await loadChildren(dataSource, relation, id, { select, signal });
      return [relation.name, relation.isList ? rows : (rows[0] ?? null)] as const;
    });
    try {
      const own = loadRow(dataSource, entity, id, { select: selection.own, signal });
      const [row, children] = await Promise.all([own, Promise.all(lists)]);
      return row && { ...row, ...Object.fromEntries(children) };
    } catch (error) {
      if (!hasCode(error, 'LIMIT_EXCEEDED') || !this.withLists || entity.formulaFields.length === 0)
        throw error;
      // A formula over a list that is too long to load keeps its stored value until the save.
      this.withLists = false;
      return this.load(id, signal);
    }
  }
}
