import type { Children } from '../../../state/form/children/Children.js';
import { isLeftOutOf, membersOfBothForms } from '../../../state/form/formFields.js';
import { relationLocks } from '../../../state/form/relationLocks.js';
import { isField, type Member } from '../../../state/Member.js';
import type { SessionStore } from '../../../state/SessionStore.js';

export interface RowsColumn {
  name: string;
  label: string;
  help: string | undefined;
  isRequired: boolean;
  /** Decides its width and its alignment. `order` is the row's number, which only moving the row changes. */
  kind: 'order' | 'number' | 'box' | 'short' | 'text';
}

function kindOf(member: Member): RowsColumn['kind'] {
  if (!isField(member) || member.reference) return 'text';
  if (member.type.isNumeric) return 'number';
  if (member.storedAs === 'boolean') return 'box';
  return ['date', 'time', 'symbol'].includes(member.storedAs) ? 'short' : 'text';
}

/** A column for each of the child's form fields that the user can see on some row. */
export function columnsOf({ relation, order }: Children, session: SessionStore): RowsColumn[] {
  const { target } = relation;
  const hidden = [...session.rightsOf(target).hiddenFields, ...relationLocks(target, session).hidden];
  return membersOfBothForms(target)
    .filter((member) => !isLeftOutOf(relation, member) && !hidden.includes(member.name))
    .map((member) => {
      const kind = member === order?.field ? 'order' : kindOf(member);
      const isRequired =
        isField(member) && member.constraints.required === true && kind !== 'order' && kind !== 'box';
      return { name: member.name, label: member.label, help: member.crud?.help, isRequired, kind };
    });
}
