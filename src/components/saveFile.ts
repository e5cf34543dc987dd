const MINUTE = 60_000;

/** Hands a file to the browser's downloads. */
export function saveFile(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: name,
  });
  link.click();
  // The browser may read the address only after it has asked where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), MINUTE);
}
