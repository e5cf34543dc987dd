import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useActions, type ActionRequest } from '../../state/useActions.js';

export interface SelectionActionsProps {
  list: ListStore;
  ask: (request: ActionRequest) => void;
  after: (hasSucceeded: boolean) => unknown;
  /** Runs one piece of work at a time. */
  run: (work: () => Promise<unknown>) => void;
}

/** A button for each action that one of the ticked rows allows. */
export const SelectionActions = observer(function SelectionActions(props: SelectionActionsProps) {
  const { list, ask, after, run } = props;
  const actions = useActions(list.entity, ask, after);
  // A row is kept as it was when it was ticked, and what it allows may have changed since.
  const shown = new Map(list.rows.map((row) => [row.id, row]));
  return actions.forRows(list.selection.rows.map((row) => shown.get(row.id) ?? row)).map((action) => (
    <Button key={action.name ?? action.label} onClick={() => run(action.start)}>
      {action.label}
    </Button>
  ));
});
