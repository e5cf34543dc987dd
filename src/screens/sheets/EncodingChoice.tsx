import { useEffect, useState } from 'react';
import { Choice } from '../../components/Choice.js';
import { useText } from '../../state/messages/useText.js';

const ENCODINGS = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((page) => `windows-${page}`),
  'macintosh',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
];

/** Few people know their code page, but all know their own text when they see it. */
async function samplesOf(file: File): Promise<[string, string][]> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const part = bytes.subarray(Math.max(first - 8, 0), first + 24);
  return ENCODINGS.map((name) => [name, `${new TextDecoder(name).decode(part, { stream: true })} (${name})`]);
}

export function EncodingChoice({ file, onChoose }: { file: File; onChoose: (encoding: string) => void }) {
  const { t } = useText();
  const [samples, setSamples] = useState<[string, string][]>([]);
  useEffect(() => {
    samplesOf(file).then(setSamples, () => setSamples(ENCODINGS.map((name) => [name, name])));
  }, [file]);
  return (
    <Choice
      label={t('import.encoding')}
      value=""
      options={[['', t('import.unanswered')], ...samples]}
      onChange={onChoose}
    />
  );
}
