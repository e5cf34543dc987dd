import type { ComponentType, ReactNode } from 'react';
import type { Admin } from './AdminContext.js';
import type { CellProps } from './customisation.js';
import { describe } from '../model/EntityInfo.js';
import { memberOf, type Member } from './Member.js';

function DisplayFunction({ model, modelProperty, value }: CellProps) {
  const member = memberOf(describe(model.constructor), modelProperty);
  return member?.crud?.displayFunction?.(value, model) as ReactNode;
}

/** What the app shows a member with: its cell, else its `displayFunction`, else the view of its display type. */
export function customViewOf(member: Member, admin: Admin | undefined): ComponentType<CellProps> | undefined {
  const { entity, name, crud } = member;
  return (
    admin?.customisations.get(entity)?.cells?.[name] ??
    (crud?.displayFunction ? DisplayFunction : undefined) ??
    admin?.displayTypes[crud?.readFieldType ?? crud?.displayType ?? '']?.view
  );
}
