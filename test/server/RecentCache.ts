/** Keeps the values that were used last, up to a number. */
export class RecentCache<V> {
  private readonly values = new Map<string, V>();

  constructor(private readonly size: number) {}

  get(key: string, make: () => V, isWorthKeeping?: (value: V) => boolean): V {
    const value = this.values.get(key) ?? make();
    if (isWorthKeeping?.(value) === false) return value;
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.size) this.values.delete(this.values.keys().next().value ?? key);
    return value;
  }
}
