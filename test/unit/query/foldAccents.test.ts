import { expect, test } from 'vitest';
import { foldAccents } from '../../../src/query/foldAccents.js';
import { compareText } from '../../../src/query/text.js';
import { alphabetKey } from '../../server/db/alphabetKey.js';

test.each([
  ['García', 'garcia'],
  ['Ødegård Łódź Đặng', 'odegard lodz dang'],
  ['STRAẞE Œuvre', 'strasse oeuvre'],
  ['IŞIK İzmir', 'ışık izmir'],
  ['O’Brien', "o'brien"],
  ['ΟΔΌΣ', 'οδος'],
  ['Семён', 'семен'],
  ['שָׁלוֹם', 'שלום'],
  ['أَحْمَد', 'احمد'],
  ['علی', 'علي'],
  ['ｶﾞｲﾄﾞ Ａ１', 'ガイド a1'],
  ['한국', '한국'],
])('%s folds as %s does, composed or not', (stored, typed) => {
  expect([stored, stored.normalize('NFD')].map(foldAccents)).toEqual([typed, typed].map(foldAccents));
});

test.each([
  ['किला', 'केला'],
  ['ไม้', 'ไม่'],
  ['がき', 'かき'],
  ['강', '가'],
])('%s does not contain %s, which is another word', (stored, typed) => {
  expect(foldAccents(stored)).not.toContain(foldAccents(typed));
});

test('a pile of marks that no writing has is left out', () => {
  expect(foldAccents(`ก${'\u0e48\u0e38'.repeat(100_000)}`)).toBe('ก');
});

test.each([
  ['en', 'Åberg adams Éluard Evans Łukasz Müller Øst Zola'],
  ['uk', 'Гнат Ґудзь Дмитро Євген Жанна Іван Катя Яна'],
  ['sr', 'Драган Ђорђе Јован Лука Љубица Марко Ћирић Џон Шаре'],
  ['el', 'Άννα Βασίλης Έλενα Ωραία'],
  ['fa', 'بابک پرویز تارا ژاله سارا کاوه گلناز لیلا هما یاسمن'],
])('names in the language "%s" sort as its collation sorts them', (language, text) => {
  const names = text.split(' ').toReversed();
  expect(names.toSorted((a, b) => compareText(alphabetKey(a), alphabetKey(b)))).toEqual(
    names.toSorted(new Intl.Collator(language).compare),
  );
});
