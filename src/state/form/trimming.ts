import type { FieldInfo } from '../../model/FieldInfo.js';
import type { ModelState } from '../../model/ModelState.js';

const SPACELESS_FORMS = ['Email', 'Url', 'IpAddress', 'Uuid'];

/** Whether a field identifies something, so that a space around its text is a slip. In a password it is not. */
export function isTrimmed(field: FieldInfo): boolean {
  const { entity, name, crud } = field;
  const displayTypes = [crud?.displayType, crud?.createFieldType, crud?.updateFieldType];
  if (field.comparesAs !== 'text' || displayTypes.includes('password')) return false;
  // A reference has to spell its target's key as that is stored.
  if (field.reference) return false;
  return (
    field.validators.some(({ name }) => name === 'Unique') ||
    ['id', entity.options.keyField].flat().includes(name) ||
    field.validators.some((validator) => SPACELESS_FORMS.includes(validator.name))
  );
}

/** Spaces of any kind, and the invisible marks that come along when text is copied from a page or an address book. */
const VISIBLE = /[^\s\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/;

export function trimPasted(text: string): string {
  let end = text.length;
  while (end > 0 && !VISIBLE.test(text.charAt(end - 1))) end--;
  return text.slice(Math.max(text.search(VISIBLE), 0), end);
}

/** Trims a value that came by another way than our text inputs. One that is as it was stored stays so. */
export function trimEdit(state: ModelState, name: string): void {
  const field = state.entity.findField(name);
  const value = state.get(name);
  if (!field || typeof value !== 'string' || !isTrimmed(field)) return;
  if (value !== trimPasted(value) && state.isChanged(name) && !state.unreadableOf(name))
    state.set(name, trimPasted(value) || undefined);
}
