import { observer } from 'mobx-react-lite';
import { DisplayField } from '../../components/inputs/DisplayField.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { FieldInput } from '../../components/inputs/FieldInput.js';
import { displayTypeOf, type FormField } from '../../state/form/formFields.js';
import type { FormStore } from '../../state/form/FormStore.js';
import { memberOf } from '../../state/Member.js';
import { ConflictChoice } from './ConflictChoice.js';

const WIDE = ['textarea', 'reference-multicombobox', 'groups', 'list'];

/** A form's fields: first those without a group, then each group under its heading. It reads none of their values. */
export const FormFields = observer(function FormFields({ form }: { form: FormStore }) {
  const { entity, model, mode, fields } = form;
  const entry = (field: FormField) => {
    const { name, isReadOnly } = field;
    const member = memberOf(entity, name);
    const isWide = member && WIDE.includes(displayTypeOf(member, mode));
    return (
      <div key={name} className={isWide ? 'ea-form-field ea-form-field-wide' : 'ea-form-field'}>
        <DraftBoundary>
          {isReadOnly ? (
            <DisplayField model={model} modelProperty={name} />
          ) : (
            <FieldInput model={model} name={name} mode={mode} />
          )}
          <ConflictChoice form={form} field={field} />
        </DraftBoundary>
      </div>
    );
  };
  return [...new Set([undefined, ...fields.map(({ group }) => group)])].map((group) => {
    const entries = fields.filter((field) => field.group === group).map(entry);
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
