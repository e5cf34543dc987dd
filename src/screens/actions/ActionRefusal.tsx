import { observer } from 'mobx-react-lite';
import { Alert } from '../../components/Alert.js';
import { stateOf } from '../../model/ModelState.js';
import { EntityError } from '../../query/EntityError.js';
import type { ActionInput } from '../../state/form/ActionInput.js';
import { isolate } from '../../state/messages/isolate.js';
import { useText } from '../../state/messages/useText.js';
import type { ActionRequest } from '../../state/useActions.js';
import { useLabels } from '../../state/useLabels.js';

interface ActionRefusalProps {
  request: ActionRequest;
  input: ActionInput | undefined;
  error: unknown;
}

/** Why an action was not run, with the problems that have no input to stand beside. */
export const ActionRefusal = observer(function ActionRefusal({ request, input, error }: ActionRefusalProps) {
  const { t, errorText, problemText } = useText();
  const { entity, ids, name } = request;
  const known = error instanceof EntityError ? error : undefined;
  const isBatch = name !== undefined && ids.length > 1;
  // Of many rows, the user has to know which one to untick.
  const refused = isBatch ? ids[known?.index ?? -1] : undefined;
  const labelOf = useLabels(entity, refused === undefined ? [] : [refused]);
  const unseen = Object.entries({ ...input?.unseenProblems, ...known?.problems }).filter(
    ([field]) => !input?.shows(field),
  );
  if (error === undefined && unseen.length === 0) return null;
  const fieldLabel = (field: string) =>
    ((input && stateOf(input.model).entity.findField(field)) ?? entity.findField(field))?.label ?? field;
  return (
    <Alert>
      {refused !== undefined && <b>{`${isolate(labelOf(refused))}: `}</b>}
      {error !== undefined && <span>{errorText(error)}</span>}
      {/* Without an answer, nobody knows whether it ran. */}
      {isBatch && known && known.code !== 'NETWORK' && <span>{` ${t('bulkEdit.unchanged')}`}</span>}
      {unseen.map(([field, problems]) => (
        <div key={field}>{`${fieldLabel(field)}: ${problems.map(problemText).join(' ')}`}</div>
      ))}
    </Alert>
  );
});
