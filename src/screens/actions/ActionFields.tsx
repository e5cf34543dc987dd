import { observer } from 'mobx-react-lite';
import { DisplayField } from '../../components/inputs/DisplayField.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { FieldInput } from '../../components/inputs/FieldInput.js';
import type { ActionInput } from '../../state/form/ActionInput.js';
import { inGroups } from '../form/inGroups.js';

/** The inputs of an action's dialog. */
export const ActionFields = observer(function ActionFields({ input }: { input: ActionInput }) {
  const { model, fields } = input;
  return inGroups(fields, ({ name, isReadOnly }) => (
    <div key={name} className="ea-form-field-wide">
      <DraftBoundary>
        {isReadOnly ? (
          <DisplayField model={model} modelProperty={name} />
        ) : (
          <FieldInput model={model} name={name} mode="create" />
        )}
      </DraftBoundary>
    </div>
  ));
});
