import type { ComponentType, ReactNode } from 'react';
import type { Admin } from './AdminContext.js';
import type { CellProps } from './customisation.js';
import { describe } from '../model/EntityInfo.js';
import { getterView } from './getterView.js';
import { isField, isGetter, memberOf, type Member } from './Member.js';

const getterViews = new WeakMap<Member, { View: unknown; view: ComponentType<CellProps> }>();

function DisplayFunction({ model, modelProperty, value }: CellProps) {
  const member = memberOf(describe(model.constructor), modelProperty);
  return member?.crud?.displayFunction?.(value, model) as ReactNode;
}

/** What the app shows a member with: its cell, else its `displayFunction`, else the view of its display type. */
export function customViewOf(member: Member, admin: Admin | undefined): ComponentType<CellProps> | undefined {
  const { entity, name, crud } = member;
  const View =
    admin?.customisations.get(entity)?.cells?.[name] ??
    (crud?.displayFunction ? DisplayFunction : undefined) ??
    admin?.displayTypes[crud?.readFieldType ?? crud?.displayType ?? '']?.view;
  if (!isField(member) || !isGetter(member)) return View;
  // React would start a new component afresh.
  const known = getterViews.get(member);
  const view = known && known.View === View ? known.view : getterView(member, View);
  getterViews.set(member, { View, view });
  return view;
}
