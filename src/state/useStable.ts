import { useState } from 'react';

const isShallowEqual = (a: object, b: object) =>
  Object.keys(a).length === Object.keys(b).length &&
  Object.entries(a).every(([key, item]) => Object.is(item, Reflect.get(b, key)));

/** Keeps a list's or a record's identity while its items stay, so that a prop can be written inline. */
export function useStable<T extends object>(value: T): T {
  const [kept, keep] = useState(value);
  if (isShallowEqual(kept, value)) return kept;
  keep(value);
  return value;
}
