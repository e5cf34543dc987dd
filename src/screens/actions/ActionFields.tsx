import { observer } from 'mobx-react-lite';
import { DisplayField } from '../../components/inputs/DisplayField.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { FieldInput } from '../../components/inputs/FieldInput.js';
import type { ActionInput } from '../../state/form/ActionInput.js';

/** The inputs of an action's dialog: first those without a group, then each group under its heading. */
export const ActionFields = observer(function ActionFields({ input }: { input: ActionInput }) {
  const { model, fields } = input;
  return [...new Set([undefined, ...fields.map(({ group }) => group)])].map((group) => {
    const entries = fields
      .filter((field) => field.group === group)
      .map(({ name, isReadOnly }) => (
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
    const grid = (
      <div key="" className="ea-form-fields">
        {entries}
      </div>
    );
    if (group === undefined) return entries.length > 0 && grid;
    return (
      <fieldset key={`group ${group}`} className="ea-form-group">
        <legend className="ea-section-title">{group}</legend>
        {grid}
      </fieldset>
    );
  });
});
