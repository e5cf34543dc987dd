import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';

export interface GroupsFieldProps extends InputProps {
  /** The groups on offer. Default: those that the signed-in user may hand out. */
  groups?: readonly string[];
}

const listOf = (value: unknown) => (value ?? []) as readonly string[];

/**
 * A user's groups. One that they hold and that is not on offer shows, but cannot be taken away.
 *
 * @example
 * <GroupsField model={employee} modelProperty="groups" />
 */
export const GroupsField: ComponentType<GroupsFieldProps> = observer(function GroupsField(props) {
  const admin = useOptionalAdmin();
  const { binding, frame, control, edit } = useInput(props, 'textList');
  const { member } = binding;
  const offered = props.groups ?? (member && admin?.session.rightsOf(member.entity).grantsGroups) ?? [];
  const held = listOf(binding.value);
  const toggle = (group: string, isOn: boolean) =>
    edit(() => binding.set(isOn ? [...held, group] : held.filter((other) => other !== group)));
  return (
    <Field {...frame} labelFor="group">
      <div className="ea-choices">
        {[...new Set([...offered, ...held])].map((group) => (
          <label key={group} className="ea-choice">
            <input
              type="checkbox"
              name={control.name}
              value={group}
              checked={held.includes(group)}
              disabled={control.disabled || !offered.includes(group)}
              aria-invalid={control['aria-invalid']}
              aria-describedby={control['aria-describedby']}
              onChange={({ target }) => toggle(group, target.checked)}
              onBlur={() => binding.validate()}
            />
            <span dir="auto">{group}</span>
          </label>
        ))}
      </div>
    </Field>
  );
});
