/** The first value of the most common kind and length, so that one odd row does not speak for its column. */
export function typicalOf<Value extends string | number>(values: readonly Value[]): Value | undefined {
  const shapeOf = (value: Value) => (typeof value === 'string' ? value.length : -1);
  const counts = new Map<number, number>();
  for (const value of values) counts.set(shapeOf(value), (counts.get(shapeOf(value)) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return values.find((value) => counts.get(shapeOf(value)) === most);
}
