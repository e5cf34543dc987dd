import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import { Popover } from '../../components/Popover.js';
import type { PanelProps } from '../../components/PopoverButton.js';
import type { ListStore } from '../../state/list/ListStore.js';
import type { Member } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { memberLabel } from '../../state/shownMembers.js';

export const ColumnChooser = observer(function ColumnChooser({
  list,
  ...panel
}: PanelProps & { list: ListStore }) {
  const text = useText();
  const { t } = text;
  const { columns } = list;
  const { available, shown } = columns;
  const toggle = (member: Member) => {
    const next = shown.includes(member) ? shown.filter((each) => each !== member) : [...shown, member];
    columns.show(next.map(({ name }) => name));
  };
  return (
    <Popover aria-label={t('columns.title')} className="ea-panel" {...panel}>
      <div className="ea-panel-list">
        {available.map((member) => (
          <label key={member.name} className="ea-choice">
            <input
              type="checkbox"
              checked={shown.includes(member)}
              disabled={shown.length === 1 && shown.includes(member)}
              onChange={() => toggle(member)}
            />
            <span>{memberLabel(member, text)}</span>
          </label>
        ))}
      </div>
      <div className="ea-panel-foot">
        <Button variant="ghost" onClick={() => columns.show(undefined)}>
          {t('columns.reset')}
        </Button>
      </div>
    </Popover>
  );
});
