import type { ReactNode } from 'react';
import type { FormField } from '../../state/form/formFields.js';

/** First the fields without a group, then each group under its heading. `entry` gives one field's element, with its key. */
export function inGroups(fields: readonly FormField[], entry: (field: FormField) => ReactNode): ReactNode {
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
}
