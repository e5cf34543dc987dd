import { findRoundedNumber } from '../../../../src/query/roundedNumbers.js';

/** Reads JSON that another program wrote. A number that JavaScript would round keeps its digits as a string. */
export function readJson(raw: unknown): unknown {
  const text = String(raw);
  let [quoted, end] = ['', 0];
  findRoundedNumber(text, (number, at) => {
    quoted += `${text.slice(end, at)}"${number}"`;
    end = at + number.length;
    return true;
  });
  try {
    return JSON.parse(quoted + text.slice(end));
  } catch {
    return undefined;
  }
}
