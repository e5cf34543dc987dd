import { expect, onTestFinished, test } from 'vitest';
import { HeapLoan } from '../server/service/HeapLoan.js';

const MB = 1024 * 1024;

/** Loans from a heap that has 80 MB to lend. */
function loans(count: number): HeapLoan[] {
  HeapLoan.setHeapSize(100 * MB);
  const all = Array.from({ length: count }, () => new HeapLoan());
  onTestFinished(() => all.forEach((loan) => loan.resize(0)));
  return all;
}

test('of large requests that grow side by side, one gets its room while the refused ones are still ending', () => {
  const growing = new Set(loans(5));
  for (let step = 0; step < 12; step++) {
    for (const loan of growing) {
      try {
        loan.add(5 * MB);
      } catch {
        growing.delete(loan);
      }
    }
  }
  expect(growing.size).toBe(1);
});

test('a large request is refused while another holds the room, and served once that has ended', () => {
  const [first, second] = loans(2);
  first.resize(60 * MB);
  expect(() => second.resize(30 * MB)).toThrow('busy');
  expect(() => second.resize(30 * MB)).toThrow('busy');
  first.resize(0);
  expect(() => second.resize(30 * MB)).not.toThrow();
});
