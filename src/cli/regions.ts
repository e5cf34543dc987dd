import { UsageError } from './UsageError.js';

const MARKER = /^\s*\/\/ % protected region % \[(.+)\] (on begin|off begin|end)\s*$/;
const LOOKS_LIKE_MARKER = /^\s*(\/[/*]+)?\s*%\s*protected\s+region|^\s*\/\/\s*protected\s+region\s*%/i;

interface Region {
  name: string;
  isOn: boolean;
  /** The positions of its two markers among the lines. */
  begin: number;
  end: number;
}

/** Lines that regeneration leaves alone once their first marker says `on`. */
export const region = (name: string, lines: readonly string[] = []): string[] => [
  `// % protected region % [${name}] off begin`,
  ...lines,
  `// % protected region % [${name}] end`,
];

function regionsOf(lines: readonly string[], file: string): Region[] {
  const regions: Region[] = [];
  let open: Omit<Region, 'end'> | undefined;
  const fault = (at: number, complaint: string) => new UsageError(`${file}:${at + 1}: ${complaint}`);
  for (const [at, line] of lines.entries()) {
    const [, name, kind] = MARKER.exec(line) ?? [];
    if (!name) {
      if (LOOKS_LIKE_MARKER.test(line))
        throw fault(
          at,
          'a marker has to read "// % protected region % [Name]" and then "on begin", "off begin" or "end".',
        );
    } else if (kind === 'end') {
      if (open?.name !== name)
        throw fault(
          at,
          `the region [${name}] ends here, but ${open ? `[${open.name}] is open` : 'has not begun'}.`,
        );
      regions.push({ ...open, end: at });
      open = undefined;
    } else {
      if (open) throw fault(open.begin, `the region [${open.name}] has no end.`);
      if (regions.some((other) => other.name === name))
        throw fault(at, `there are two regions called [${name}].`);
      open = { name, isOn: kind === 'on begin', begin: at };
    }
  }
  if (open) throw fault(open.begin, `the region [${open.name}] has no end.`);
  return regions;
}

/** A new text with the regions that are on in the old one. It throws where one of those would be lost. */
export function keepRegions(fresh: string, old: string, file: string): string {
  const [lines, oldLines] = [fresh.split('\n'), old.split('\n')];
  const kept = new Map(
    regionsOf(oldLines, file)
      .filter(({ isOn }) => isOn)
      .map((found) => [found.name, found]),
  );
  for (const { name, begin, end } of regionsOf(lines, file).toReversed()) {
    const own = kept.get(name);
    if (own) lines.splice(begin, end - begin + 1, ...oldLines.slice(own.begin, own.end + 1));
    kept.delete(name);
  }
  const orphans = [...kept.values()].map(
    ({ name, begin }) =>
      `${file}:${begin + 1}: the region [${name}] is on, but the schema no longer has a place for it. Move what you need, then switch it off.`,
  );
  if (orphans.length > 0) throw new UsageError(orphans.join('\n'));
  return lines.join('\n');
}
