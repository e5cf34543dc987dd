import type { DataRow, Id, RowRights } from '../model/Backend.js';
import { displayNameOf } from '../model/displayNameOf.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { hydrate } from '../model/hydrate.js';
import type { AnyModel, ModelClass } from '../model/Model.js';
import { stateOf } from '../model/ModelState.js';
import { useAdmin } from './AdminContext.js';
import type { ActionContext, BulkAction, RowAction } from './customisation.js';
import { useText } from './messages/useText.js';

/** An action that waits for the user's input or confirmation. Its rows are fixed, so those confirmed are those run. */
export interface ActionRequest {
  entity: EntityInfo;
  label: string;
  input: ModelClass | undefined;
  ids: readonly Id[];
  /** What a single row is called. Without it, the rows are counted. */
  rowName: string | undefined;
  /** How many of the selected rows are left out. */
  skipped: number;
  /** The name of one of the model's own actions, which the backend runs as a whole or not at all. */
  name?: string;
  perform: (input: AnyModel | undefined) => Promise<unknown>;
}

export interface OfferedAction extends ActionRequest {
  /** Opens the dialog or, for a customisation without `input`, runs it. Never rejects: a failure is shown as a notice. */
  start: () => Promise<void>;
}

export const hasDialog = ({ name, input }: ActionRequest): boolean => Boolean(name ?? input);

/** An empty field goes as null, or the backend would put its default back. */
function valuesOf(input: AnyModel) {
  const state = stateOf(input);
  const fields = state.entity.storedFields.filter(({ isSystem }) => !isSystem);
  return Object.fromEntries(fields.map((field) => [field.name, field.coerce(state.get(field.name))]));
}

/**
 * The actions that the user may run on a row, or on some of many rows: first the model's, then the customisation's.
 * `ask` is to show the dialog, and `after` follows each run without one.
 */
export function useActions(
  entity: EntityInfo,
  ask: (request: ActionRequest) => void,
  after: (hasSucceeded: boolean) => unknown,
) {
  const { session, notices, customisations, dataSource } = useAdmin();
  const { errorText } = useText();
  const { rowActions = [], bulkActions = [] } = customisations.get(entity) ?? {};

  function offer(request: ActionRequest): OfferedAction {
    const start = async () => {
      if (hasDialog(request)) return ask(request);
      try {
        await request.perform(undefined);
        after(true);
      } catch (error) {
        notices.show(errorText(error), 'error');
        after(false);
      }
    };
    return { ...request, start };
  }

  function targetsOf(rows: readonly DataRow[], allows: (rights: RowRights) => unknown, rowName?: string) {
    const ids = rows.filter((row) => allows(session.rightsOn(entity, row))).map(({ id }) => id);
    return { entity, ids, rowName, skipped: rows.length - ids.length };
  }

  function declared(rows: readonly DataRow[], rowName?: string): OfferedAction[] {
    return session.actionsOf(entity).flatMap(({ name, label, input }) => {
      const targets = targetsOf(rows, ({ actions }) => actions?.includes(name), rowName);
      const perform = async (input?: AnyModel) =>
        dataSource.run?.(entity, name, targets.ids, input && valuesOf(input));
      return targets.ids.length > 0 ? offer({ ...targets, name, label, input, perform }) : [];
    });
  }

  function custom(
    { label, input, groups, requires = 'read' }: RowAction | BulkAction,
    rows: readonly DataRow[],
    run: (ids: Id[], context: ActionContext) => unknown,
    rowName?: string,
  ): OfferedAction[] {
    const targets = targetsOf(rows, (rights) => requires === 'read' || rights[requires], rowName);
    const notify = (message: string) => notices.show(message);
    const perform = async (given?: AnyModel) =>
      run(targets.ids, { notify, ...(given && { input: given as ActionContext['input'] }) });
    return session.isIn(groups) && targets.ids.length > 0
      ? [offer({ ...targets, label, input, perform })]
      : [];
  }

  return {
    forRow(row: DataRow): OfferedAction[] {
      const name = displayNameOf(entity, row);
      // Each try gets its own copy, so that changes which are refused do not stay.
      const copy = () => hydrate(entity, row, dataSource);
      const customised = rowActions.flatMap((action) =>
        custom(action, [row], (_ids, context) => action.run(copy(), context), name).filter(
          () => action.isAvailable?.(copy()) !== false,
        ),
      );
      return [...declared([row], name), ...customised];
    },
    forRows: (rows: readonly DataRow[]): OfferedAction[] => [
      ...declared(rows),
      ...bulkActions.flatMap((action) => custom(action, rows, (ids, context) => action.run(ids, context))),
    ],
  };
}
