import type { Form } from '../../csv/columns/ColumnReader.js';
import type { Text } from '../../state/messages/Text.js';

type Choices = [value: NonNullable<Form[keyof Form]>, label: string][];

/** The ways in which a column can be read. */
export function choicesOf(about: keyof Form, t: Text['t']): Choices {
  switch (about) {
    case 'decimal':
      return [
        ['.', '1,234.56'],
        [',', '1.234,56'],
      ];
    case 'order':
      return [
        ['dayFirst', t('import.dayFirstShort')],
        ['monthFirst', t('import.monthFirstShort')],
      ];
    case 'century':
      return (['1900', '1930', '1960', '2000'] as const).map((from) => [
        from,
        t('import.years', { from, until: String(Number(from) + 99) }),
      ]);
    case 'zone':
      return [
        ['local', t('import.localTime', { zone: new Intl.DateTimeFormat().resolvedOptions().timeZone })],
        ['utc', t('import.utc')],
      ];
  }
}

/** The same in the words of a question, which offers only the likely centuries. */
export function answersTo(about: keyof Form, t: Text['t'], chosen: Form[keyof Form]): Choices {
  if (about === 'decimal')
    return [
      ['.', t('import.decimalPoint')],
      [',', t('import.decimalComma')],
    ];
  if (about === 'order')
    return [
      ['dayFirst', t('import.dayFirst')],
      ['monthFirst', t('import.monthFirst')],
    ];
  if (about === 'zone' || chosen === '1900' || chosen === '2000') return choicesOf(about, t);
  return [
    ['1930', t('import.1900s')],
    ['1960', t('import.2000s')],
  ];
}
