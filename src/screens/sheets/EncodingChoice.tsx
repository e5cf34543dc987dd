import { observer } from 'mobx-react-lite';
import { useEffect, useState } from 'react';
import { Choice } from '../../components/Choice.js';
import { sampleCodePages } from '../../csv/file/compareCodePages.js';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';

type Samples = ReturnType<typeof sampleCodePages>;

function useSamples(file: File | undefined): Samples {
  const [samples, setSamples] = useState<Samples>([]);
  useEffect(() => {
    // A file that has changed on disk cannot be read again, in any encoding.
    file?.arrayBuffer().then(
      (bytes) => setSamples(sampleCodePages(new Uint8Array(bytes))),
      () => setSamples([]),
    );
  }, [file]);
  return samples;
}

/** For a file that could not be opened without knowing. */
export function AskEncoding({ file, onChoose }: { file: File; onChoose: (encoding: string) => void }) {
  const { t } = useText();
  const options = useSamples(file).map(
    ({ encoding, sample }) => [encoding, `${sample} (${encoding})`] as const,
  );
  return (
    <Choice
      label={t('import.encoding')}
      value=""
      options={[['', t('import.unanswered')], ...options]}
      onChange={onChoose}
    />
  );
}

/** For a text file that is open. UTF-16 cannot be mistaken, so it has no choice. */
export const ChangeEncoding = observer(function ChangeEncoding({
  store,
  draft,
}: {
  store: ImportStore;
  draft: Draft;
}) {
  const { t } = useText();
  const current = draft.encoding ?? draft.sheet.encoding;
  const canChange = current !== undefined && !current.startsWith('utf-16');
  const samples = useSamples(canChange ? store.file.get() : undefined);
  if (!canChange) return null;
  const options = samples.map(
    ({ encoding, sample }) => [encoding, sample ? `${encoding}: ${sample}` : encoding] as const,
  );
  return (
    <Choice
      label={t('import.changeEncoding')}
      value={current}
      options={options.length > 0 ? options : [[current, current]]}
      onChange={(encoding) => store.chooseEncoding(encoding)}
    />
  );
});
