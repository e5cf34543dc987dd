export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** A ratio, and whether it is within its target. */
export function verdict(ratio: number, target: { atMost: number } | { atLeast: number }): string {
  const isMet = 'atMost' in target ? ratio <= target.atMost : ratio >= target.atLeast;
  return `${ratio.toFixed(2)}× (${'atMost' in target ? `≤ ${target.atMost}` : `≥ ${target.atLeast}`}: ${isMet ? 'met' : 'not met'})`;
}

/** Prints a Markdown table. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}
