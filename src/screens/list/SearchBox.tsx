import { observer } from 'mobx-react-lite';
import { useEffect, useState } from 'react';
import { Icon } from '../../components/Icon.js';
import { isComposing } from '../../components/isComposing.js';
import { LONGEST_SEARCH, type ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';

const TYPING_PAUSE = 250;

export const SearchBox = observer(function SearchBox({ list }: { list: ListStore }) {
  const label = useText().t('list.search', { entities: list.entity.pluralLabel });
  const { search } = list.query;
  // What has been typed but not yet searched for.
  const [draft, setDraft] = useState<string>();
  const [isMidWord, setMidWord] = useState(false);
  const [entered, setEntered] = useState<string>();

  useEffect(() => {
    if (draft === undefined || isMidWord) return undefined;
    const apply = () => {
      if (draft !== list.query.search) list.setQuery({ search: draft });
      setDraft((latest) => (latest === draft ? undefined : latest));
    };
    const timer = setTimeout(apply, draft === '' || draft === entered ? 0 : TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [list, draft, isMidWord, entered]);

  return (
    <div className="ea-search">
      <Icon name="search" />
      <input
        className="ea-control"
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        maxLength={LONGEST_SEARCH}
        value={draft ?? search}
        onChange={({ currentTarget }) => setDraft(currentTarget.value)}
        onCompositionStart={() => setMidWord(true)}
        onCompositionEnd={() => setMidWord(false)}
        onKeyDown={({ key, nativeEvent }) =>
          key === 'Enter' && !isComposing(nativeEvent) && setEntered(draft)
        }
      />
    </div>
  );
});
