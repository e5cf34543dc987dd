import type { ReactNode } from 'react';
import { BytesLink } from '../../components/BytesLink.js';
import { CustomView } from '../../components/CustomView.js';
import { Icon } from '../../components/Icon.js';
import { missingTargetText } from '../../components/missingTargetText.js';
import { Thumbnail } from '../../components/picture/Thumbnail.js';
import { plainValue } from '../../components/plainValue.js';
import type { DataRow } from '../../model/Backend.js';
import { displayNameOf } from '../../model/displayNameOf.js';
import { stateOf } from '../../model/ModelState.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Admin } from '../../state/AdminContext.js';
import { customViewOf } from '../../state/customViewOf.js';
import { MOST_IN_CELL } from '../../state/list/ListColumns.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { isField, isGetter, targetOf, type Member } from '../../state/Member.js';
import type { Text } from '../../state/messages/Text.js';

/** All that is decided once for a column, so that a cell costs one call. */
export interface Column {
  member: Member;
  className: string | undefined;
  /** `auto` where each value decides which way it runs. */
  dir: 'auto' | undefined;
  /** Its least width in pixels. Spare room is shared in the same proportion. */
  width: number;
  /** Whether it may have links and buttons of its own, as where the app's code fills it. */
  hasControls: boolean;
  render: (row: DataRow) => ReactNode;
}

function widthOf(member: Member, isFirst: boolean): number {
  const ofValues = !isField(member) ? 220 : member.reference ? 160 : (member.type.columnWidth ?? 80);
  const isLong = member.name === 'email' || (isFirst && /^(name|title)$/.test(member.name));
  return Math.max(isLong ? 230 : ofValues, Math.min(member.label.length * 7 + 44, 200));
}

function rendererOf(member: Member, text: Text): Column['render'] {
  const { name } = member;
  if (!isField(member)) {
    return (row) =>
      ([row[name] ?? []].flat() as DataRow[]).map((related, at) => (
        <span key={related.id} className="ea-badge" dir="auto">
          {at < MOST_IN_CELL ? displayNameOf(member.target, related) : '…'}
        </span>
      ));
  }
  const { reference } = member;
  if (reference) {
    return (row) => {
      const target = row[reference.name] as DataRow | null | undefined;
      if (target) return displayNameOf(reference.target, target);
      // Undefined is a column that was just added, whose values are on their way.
      return target === null && !isEmpty(row[name]) ? (
        <span className="ea-muted">{missingTargetText(member, row[name], text)}</span>
      ) : null;
    };
  }
  if (member.storedAs === 'bytes')
    return (row) =>
      isEmpty(row[name]) ? null : <BytesLink key={row.id} field={member} id={row.id} size={row[name]} />;
  if (member.isImage) return (row) => (row[name] ? <Thumbnail field={member} value={row[name]} /> : null);
  if (!member.type.isFile) return (row) => plainValue(member, row[name], text);
  return (row) =>
    isEmpty(row[name]) ? null : (
      <span className="ea-badge">
        <Icon name="file" /> <span>{text.t('list.file')}</span>
      </span>
    );
}

export function columnOf(
  member: Member,
  isFirst: boolean,
  list: ListStore,
  admin: Admin,
  text: Text,
): Column {
  const { name } = member;
  const View = customViewOf(member, admin);
  const isNumber = isField(member) && member.type.isNumeric && !targetOf(member) && name !== 'id';
  const renderCustom: Column['render'] = (row) => {
    const isLoaded = row[name] !== undefined || isGetter(member);
    if (!View || !isLoaded || list.rightsOn(row).hiddenFields.includes(name)) return null;
    const model = list.modelOf(row);
    const value = stateOf(model).get(name);
    return (
      <CustomView key={row.id} View={View} model={model} modelProperty={name} value={value} resetKey={row} />
    );
  };
  return {
    member,
    className: isNumber ? 'ea-number' : undefined,
    dir: isNumber ? undefined : 'auto',
    width: widthOf(member, isFirst),
    hasControls: View !== undefined || (isField(member) && member.storedAs === 'bytes'),
    render: View ? renderCustom : rendererOf(member, text),
  };
}
