/** Collects the text of a cell, which may come in runs of different fonts. */
export class RichText {
  private parts: string[] = [];
  private isInText = false;
  /** Japanese text may carry its pronunciation, which is not part of the value. */
  private isInPhonetics = false;

  open(name: string): void {
    if (name === 'rPh') this.isInPhonetics = true;
    this.isInText = name === 't' && !this.isInPhonetics;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInPhonetics = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.parts.push(text);
  }

  take(): string {
    const text = this.parts.join('');
    this.parts = [];
    return cellText(text);
  }
}

/** Text as a cell holds it: `_x000D_` is a carriage return, and the spaces around it are dropped. */
export function cellText(written: string): string {
  const text = written.includes('_x')
    ? written.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : written;
  // Joining and trimming again makes a copy. A slice of the XML would keep all of that in memory.
  const trimmed = text.trim();
  return (trimmed.slice(0, 1) + trimmed.slice(1)).trim();
}
