import { unzipSync } from 'fflate';
import { EntityError } from '../../query/EntityError.js';
import { MEGABYTE, MOST_UNPACKED_MEGABYTES } from '../limits.js';
import { sheetError } from '../sheetMessages.js';
import { decodeEntities, scanXml, type XmlVisitor } from './scanXml.js';

interface Relationship {
  id: string | undefined;
  /** The last word of its address, such as `worksheet`. */
  type: string | undefined;
  path: string;
}

/** Paths in a workbook ignore case, and some programs write them as Windows does. */
const canonical = (path: string) => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

function resolve(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of canonical(target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** The zip file of a workbook. Only the parts that are asked for are unpacked, one at a time. */
export class Archive {
  private readonly entries = new Map<string, { name: string; originalSize: number }>();
  private unpackedBytes = 0;

  constructor(private readonly bytes: Uint8Array) {
    try {
      unzipSync(bytes, {
        filter: (entry) => {
          this.entries.set(canonical(entry.name), entry);
          return false;
        },
      });
    } catch {
      throw sheetError('VALIDATION', 'sheet.cutOff');
    }
  }

  has(path: string): boolean {
    return this.entries.has(path);
  }

  /** Refuses parts that would unpack to too much, before any time goes into them. */
  checkSize(paths: readonly string[]): void {
    const size = paths.reduce((sum, path) => sum + (this.entries.get(path)?.originalSize ?? 0), 0);
    if (this.unpackedBytes + size > MOST_UNPACKED_MEGABYTES * MEGABYTE)
      throw sheetError('LIMIT_EXCEEDED', 'sheet.tooLargeUnpacked', { limit: MOST_UNPACKED_MEGABYTES });
  }

  scan(path: string, visitor: XmlVisitor): void {
    this.checkSize([path]);
    const { name = '', originalSize = 0 } = this.entries.get(path) ?? {};
    this.unpackedBytes += originalSize;
    try {
      let found = 0;
      const part = unzipSync(this.bytes, { filter: (entry) => entry.name === name && found++ === 0 })[name];
      scanXml(part ?? new Uint8Array(), visitor);
    } catch (error) {
      throw error instanceof EntityError ? error : sheetError('VALIDATION', 'sheet.damaged', { part: path });
    }
  }

  /** What a part links to. The empty path is the archive itself. */
  relationshipsOf(path: string): Relationship[] {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const list = `${folder}_rels/${path.slice(folder.length)}.rels`;
    const found: Relationship[] = [];
    if (!this.has(list)) return found;
    this.scan(list, {
      open(name, attributes) {
        if (name !== 'Relationship') return;
        const { Id: id, Type = '', Target = '' } = attributes();
        found.push({ id, type: Type.split('/').at(-1), path: resolve(folder, decodeEntities(Target)) });
      },
    });
    return found;
  }
}
