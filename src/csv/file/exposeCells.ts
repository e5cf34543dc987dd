const attributeOf = (tag: string, name: string) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

/** The digit masks, such as `00000` or `000-0000`, of the cell styles that pad a number with zeros. */
export function paddingMasks(styles: string): Map<string, string> {
  const codes = new Map<string | undefined, string>();
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const code = attributeOf(tag, 'formatCode')?.replace(/\\|&quot;/g, '') ?? '';
    if (/^00[0 -]*$/.test(code)) codes.set(attributeOf(tag, 'numFmtId'), code);
  }
  const [, cellStyles = ''] = styles.split(/<\/?(?:\w+:)?cellXfs\b/);
  return new Map(
    Array.from(cellStyles.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)).flatMap(([tag], index) => {
      const mask = codes.get(attributeOf(tag, 'numFmtId'));
      return mask ? [[String(index), mask]] : [];
    }),
  );
}

function applyMask(digits: string, mask: string): string {
  const left = Array.from(digits);
  const filled = Array.from(mask)
    .reverse()
    .map((place) => (place === '0' ? (left.pop() ?? '0') : place));
  return left.join('') + filled.reverse().join('');
}

const CELL =
  /<((?:\w+:)?c)(\s[^<>]*[^<>/])>((?:<(?:\w+:)?f\b[^<>]*>(?:[^<]*<\/(?:\w+:)?f>)?)?)(?:<(?:\w+:)?v>([^<]*)<\/(?:\w+:)?v>|<(?:\w+:)?v ?\/>)?<\/\1>/g;

/**
 * Rewrites as text the cells of a worksheet that the reader would get wrong without a word. It gives an error or an
 * uncalculated formula as empty, a postcode that shows as 00530 as 530, and an ISO date on the local clock.
 */
export function exposeCells(worksheet: string, masks: ReadonlyMap<string, string>): string {
  if (masks.size === 0 && !/ t="[ed]"|<(?:\w+:)?f\b/.test(worksheet)) return worksheet;
  return worksheet.replace(
    CELL,
    (cell, tag: string, attributes: string, formula: string, value: string = '') => {
      const type = / t="(\w+)"/.exec(attributes)?.[1] ?? 'n';
      const mask = masks.get(/ s="(\d+)"/.exec(attributes)?.[1] ?? '');
      const asText = (text: string) =>
        `<${tag} r="${attributeOf(attributes, 'r')}" t="str"><v>${text}</v></${tag}>`;
      if (type === 'e' || type === 'd') return asText(value);
      if (type !== 'n') return cell;
      if (formula && !value) return asText('#N/A');
      return mask && /^\d+$/.test(value) ? asText(applyMask(value, mask)) : cell;
    },
  );
}
