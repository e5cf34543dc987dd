const FIRST_DAY = Date.UTC(2026, 0, 5);
const DAY = 86_400_000;

/** The day that is `offset` days from the start of the sample data. */
export const dayAt = (offset: number): string =>
  new Date(FIRST_DAY + offset * DAY).toISOString().slice(0, 10);

/** Choices that look random and are the same on every run. */
export class Dice {
  private state = 20_260_105;
  private ids = 0;

  /** A whole number, both ends included. */
  between(min: number, max: number): number {
    // The Park-Miller generator, whose products are exact in a double.
    this.state = (this.state * 48_271) % 2_147_483_647;
    return min + (this.state % (max - min + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  /** Different items, in any order. */
  some<T>(items: readonly T[], count: number): T[] {
    const left = [...items];
    return Array.from({ length: count }, () => left.splice(this.between(0, left.length - 1), 1)).flat();
  }

  /** A version 7 UUID. They ascend, and come before any that the server makes. */
  id(): string {
    const serial = (++this.ids).toString(16);
    return `01900000-${serial.padStart(4, '0')}-7000-8000-${serial.padStart(12, '0')}`;
  }
}
