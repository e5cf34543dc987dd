import { createElement, type ComponentType } from 'react';
import { FieldInfo } from '../../model/FieldInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { displayTypeOf, type FormMode } from '../../state/form/formFields.js';
import { memberOf, type Member } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { Checkbox } from './Checkbox.js';
import { CustomInput } from './CustomInput.js';
import { DatePicker, DateTimePicker, TimePicker } from './datePickers.js';
import { DisplayField } from './DisplayField.js';
import { EnumCombobox } from './EnumCombobox.js';
import { FileUpload } from './FileUpload.js';
import { GroupsField } from './GroupsField.js';
import { JsonField } from './JsonField.js';
import { ListField } from './ListField.js';
import { PasswordField } from './PasswordField.js';
import { ReferenceCombobox } from './ReferenceCombobox.js';
import { ReferenceMultiCombobox } from './ReferenceMultiCombobox.js';
import { TextArea } from './TextArea.js';
import { TextField } from './TextField.js';
import type { InputProps } from './useInput.js';

const INPUTS = new Map<string, ComponentType<InputProps>>([
  ['textfield', TextField],
  ['textarea', TextArea],
  ['password', PasswordField],
  ['checkbox', Checkbox],
  ['datepicker', DatePicker],
  ['timepicker', TimePicker],
  ['datetimepicker', DateTimePicker],
  ['displayfield', DisplayField],
  ['enum-combobox', EnumCombobox],
  ['reference-combobox', ReferenceCombobox],
  ['reference-multicombobox', ReferenceMultiCombobox],
  ['file', FileUpload],
  ['groups', GroupsField],
  ['list', ListField],
]);

/** A display type without an input, such as one that an app registered only a view for, follows the field's type. */
function builtInOf(member: Member, displayType: string): ComponentType<InputProps> {
  if (!(member instanceof FieldInfo))
    return displayType === 'displayfield' ? DisplayField : ReferenceMultiCombobox;
  const usual = member.reference ? ReferenceCombobox : INPUTS.get(member.type.displayType);
  const Input = INPUTS.get(displayType) ?? usual ?? TextField;
  return Input === TextArea && member.storedAs === 'json' ? JsonField : Input;
}

/** The input for one field of a model: the app's own where it has one, else that of the field's display type. */
export function FieldInput({ model, name, mode }: { model: AnyModel; name: string; mode: FormMode }) {
  const { t } = useText();
  const admin = useOptionalAdmin();
  const { entity } = stateOf(model);
  const member = memberOf(entity, name) ?? entity.field(name);
  const { crud, label } = member;
  const displayType = displayTypeOf(member, mode);
  const passwordHelp = mode === 'create' ? 'input.newPasswordHelp' : 'input.keepPasswordHelp';
  const isPassword = entity.findField(name)?.isWriteOnly;
  const props = {
    model,
    modelProperty: name,
    label,
    help: crud?.help ?? (isPassword ? t(passwordHelp) : undefined),
    isRequired: name === 'id' ? true : isPassword && mode === 'edit' ? false : undefined,
    inputProps: crud?.inputProps,
    onAfterChange: () => crud?.onAfterChange?.(model),
  };
  const Custom = admin?.customisations.get(entity)?.inputs?.[name] ?? admin?.displayTypes[displayType]?.input;
  if (Custom) return <CustomInput Input={Custom} {...props} />;
  return createElement(builtInOf(member, displayType), props);
}
