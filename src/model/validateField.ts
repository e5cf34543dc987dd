import type { Problem } from '../query/EntityError.js';
import { isEmpty } from '../query/isEmpty.js';
import type { FieldInfo } from './FieldInfo.js';
import type { AnyModel } from './Model.js';
import { problem } from './problems.js';

/** What the field's type says of a value, which is all that counts where the field does not apply. */
export const checkType = (field: FieldInfo, value: unknown): Problem[] =>
  field.coerce(value) === undefined
    ? [problem(field.reference ? 'problem.reference' : field.type.refusal(value))]
    : [];

/** What the field's type and built-in validators say of a value. It needs no model and no waiting. */
export function checkValue(field: FieldInfo, value: unknown): Problem[] {
  const hasNoItems = field.isEmptyNull && Array.isArray(value) && value.length === 0;
  const isBlank =
    isEmpty(value) ||
    hasNoItems ||
    (typeof value === 'string' && (field.textOf?.(value) ?? value).trim() === '');
  if (isBlank && field.constraints.required) return [problem('problem.required')];
  const typed = field.coerce(value);
  if (typed === undefined) return checkType(field, value);
  if (typed === null || typed === '') return [];
  const items = field.type.isSequence ? (typed as unknown[]) : [typed];
  return field.validators.flatMap((validator) =>
    items.flatMap((item) => validator.check?.(item) ?? []).slice(0, 1),
  );
}

export const hasCustomValidator = (field: FieldInfo): boolean =>
  field.validators.some((validator) => validator.custom !== undefined);

/** What the app's own validators say. It gives a promise only where one of them does. */
export function checkCustom(
  field: FieldInfo,
  value: unknown,
  model: AnyModel,
): Problem[] | Promise<Problem[]> {
  const findings = field.validators.map(
    (validator) => validator.custom?.(field.coerce(value) ?? undefined, model) ?? null,
  );
  const found = (all: (Problem | null)[]) => all.filter((finding) => finding !== null);
  const isWaiting = findings.some((finding) => finding instanceof Promise);
  return isWaiting
    ? Promise.all(findings.map(async (finding) => finding)).then(found)
    : found(findings as (Problem | null)[]);
}
