/** What Arabic and East Asian keyboards give for the signs in a number, and the minus sign. */
const SIGNS: Readonly<Record<string, string>> = { '−': '-', ー: '-', '。': '.', '、': ',', '،': ',' };

const isDigit = (code: number) => /\p{Nd}/u.test(String.fromCodePoint(code));

function latinOf(letter: string): string {
  const code = letter.codePointAt(0) ?? 0;
  if (!isDigit(code)) return SIGNS[letter] ?? (/[！-～]/.test(letter) ? letter.normalize('NFKC') : letter);
  // Unicode keeps each script's digits in a run from 0 to 9, and some runs adjoin.
  let zero = code;
  while (isDigit(zero - 1)) zero--;
  return String((code - zero) % 10);
}

/** A number, date or time from any keyboard, as a Latin one types it, without spaces around it or invisible marks. */
export const latinDigits = (text: string): string =>
  text
    .replace(/\p{Cf}/gu, '')
    .replace(/\P{ASCII}/gu, latinOf)
    .trim();
