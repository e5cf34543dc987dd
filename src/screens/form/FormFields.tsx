import { observer } from 'mobx-react-lite';
import { DisplayField } from '../../components/inputs/DisplayField.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { customInputOf, FieldInput } from '../../components/inputs/FieldInput.js';
import { lazyComponent } from '../../components/lazyComponent.js';
import { isInline } from '../../model/children/isInline.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { Draft } from '../../state/form/Draft.js';
import { displayTypeOf, type FormField } from '../../state/form/formFields.js';
import { memberOf } from '../../state/Member.js';
import { ConflictChoice } from './ConflictChoice.js';
import { inGroups } from './inGroups.js';

const ChildrenEditor = lazyComponent(
  'part',
  async () => (await import('./children/ChildrenEditor.js')).ChildrenEditor,
);

/** Fetches the code of a form's editors while its row loads. */
export function preloadEditors({ relations }: EntityInfo): void {
  if (relations.some(isInline)) ChildrenEditor.preload();
}

const WIDE = ['textarea', 'reference-multicombobox', 'groups', 'list', 'enum-list', 'richtext'];

interface FormFieldsProps {
  draft: Draft;
  /** Shows every field as text. */
  isReadOnly?: boolean;
}

/** A draft's fields. It reads none of their values. */
export const FormFields = observer(function Fields({ draft, isReadOnly }: FormFieldsProps) {
  const admin = useAdmin();
  const { state, model, mode, shownFields: fields } = draft;
  const entry = (field: FormField) => {
    const { name } = field;
    const member = memberOf(state.entity, name);
    const children = draft.children.get(name);
    const isWide = children ?? (member && WIDE.includes(displayTypeOf(member, mode)));
    const hasOwnInput = member && !field.isReadOnly && customInputOf(member, mode, admin);
    const classes = [
      'ea-form-field',
      isWide && 'ea-form-field-wide',
      children?.relation.isList && 'ea-form-field-rows',
    ];
    return (
      <div key={name} className={classes.filter(Boolean).join(' ')}>
        <DraftBoundary>
          {children ? (
            <ChildrenEditor rows={children} Fields={FormFields}>
              {hasOwnInput && <FieldInput model={model} name={name} mode={mode} />}
            </ChildrenEditor>
          ) : isReadOnly || field.isReadOnly ? (
            <DisplayField model={model} modelProperty={name} />
          ) : (
            <FieldInput model={model} name={name} mode={mode} />
          )}
          <ConflictChoice draft={draft} field={field} />
        </DraftBoundary>
      </div>
    );
  };
  return inGroups(fields, entry);
});
