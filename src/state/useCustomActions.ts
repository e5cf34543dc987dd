import type { DataRow, RowRights } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { hydrate } from '../model/hydrate.js';
import { useAdmin } from './AdminContext.js';
import type { ActionContext, BulkAction, RowAction } from './customisation.js';
import { useText } from './messages/useText.js';

interface OfferedAction {
  label: string;
  /** Never rejects: a failure is shown as a notice. */
  run: () => Promise<void>;
}

/** The app's own actions that the user may run on a row, or on some of many rows. `after` follows each run. */
export function useCustomActions(entity: EntityInfo, after: (hasSucceeded: boolean) => unknown) {
  const { session, notices, customisations, dataSource } = useAdmin();
  const { errorText } = useText();
  const { rowActions = [], bulkActions = [] } = customisations.get(entity) ?? {};

  const allows = ({ requires = 'read' }: RowAction | BulkAction, rights: RowRights) =>
    requires === 'read' || rights[requires];
  const offer = (label: string, work: (context: ActionContext) => unknown): OfferedAction => ({
    label,
    async run() {
      try {
        await work({ notify: (message) => notices.show(message) });
        after(true);
      } catch (error) {
        notices.show(errorText(error), 'error');
        after(false);
      }
    },
  });

  return {
    forRow: (row: DataRow): OfferedAction[] =>
      rowActions.flatMap((action) => {
        if (!session.isIn(action.groups) || !allows(action, session.rightsOn(entity, row))) return [];
        // Its own copy, so that changes which are refused do not stay on screen.
        const model = hydrate(entity, row, dataSource);
        if (action.isAvailable?.(model) === false) return [];
        return offer(action.label, (context) => action.run(model, context));
      }),
    forRows: (rows: readonly DataRow[]): OfferedAction[] =>
      bulkActions.flatMap((action) => {
        const ids = rows.filter((row) => allows(action, session.rightsOn(entity, row))).map(({ id }) => id);
        if (!session.isIn(action.groups) || ids.length === 0) return [];
        return offer(action.label, (context) => action.run(ids, context));
      }),
  };
}
