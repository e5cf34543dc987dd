import { observer } from 'mobx-react-lite';
import type { ReactNode } from 'react';
import type { Children } from '../../../state/form/children/Children.js';
import { ChildNotes, RefusedRemovals } from './ChildNotes.js';
import { ChildSection, type FieldsComponent } from './ChildSection.js';
import { RowsTable } from './RowsTable.js';

interface ChildrenEditorProps {
  rows: Children;
  /** Passed in, as the component that shows this editor is also what fills a section. */
  Fields: FieldsComponent;
  /** The app's own input for the relation, which takes the place of ours. */
  children?: ReactNode;
}

/** The children of one relation in their parent's form: a table, or the section of a `@hasOne`. */
export const ChildrenEditor = observer(function ChildrenEditor({
  rows,
  Fields,
  children,
}: ChildrenEditorProps) {
  if (!children)
    return rows.relation.isList ? <RowsTable rows={rows} /> : <ChildSection rows={rows} Fields={Fields} />;
  return (
    <>
      {children}
      {rows.models.map((model, at) => (
        <ChildNotes key={at} rows={rows} model={model} number={at + 1} hasInputs={false} />
      ))}
      <RefusedRemovals rows={rows} />
    </>
  );
});
