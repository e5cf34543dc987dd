import { observer } from 'mobx-react-lite';
import { FieldErrors } from '../../../components/inputs/Field.js';
import type { Children } from '../../../state/form/children/Children.js';
import { useText } from '../../../state/messages/useText.js';
import { RefusedRemovals } from './ChildNotes.js';

/** What concerns the children as a whole: the relation's help and errors, and removals that were refused. */
export const RelationNotes = observer(function RelationNotes({ rows }: { rows: Children }) {
  const { problemText } = useText();
  const help = rows.relation.crud?.help;
  const errors = rows.problems.map(problemText);
  return (
    <>
      {help && <div className="ea-field-help">{help}</div>}
      {errors.length > 0 && <FieldErrors errors={errors} />}
      <RefusedRemovals rows={rows} />
    </>
  );
});
