import { FieldValue } from '../../components/FieldValue.js';
import type { AnyModel } from '../../model/Model.js';
import type { Member } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { memberLabel } from '../../state/shownMembers.js';

export function FieldValues({ model, members }: { model: AnyModel; members: Member[] }) {
  const text = useText();
  return (
    <dl className="ea-values">
      {members.map((member) => (
        <div key={member.name}>
          <dt>{memberLabel(member, text)}</dt>
          <dd>
            <FieldValue model={model} name={member.name} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function FieldGroup({ title, model, members }: { title: string; model: AnyModel; members: Member[] }) {
  if (members.length === 0) return null;
  return (
    <section className="ea-card ea-group">
      <h2 className="ea-section-title">{title}</h2>
      <FieldValues model={model} members={members} />
    </section>
  );
}
