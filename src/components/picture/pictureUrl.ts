/** Formats that cannot hold a script. */
export const RASTER = /^image\/(png|jpeg|gif|webp|avif)$/;
const DRAWN_PX = 640;

/** A page runs no script in an SVG that it shows, but a tab that opens the picture would. Its pixels have none. */
async function drawn(content: Blob): Promise<Blob> {
  const image = new Image();
  image.src = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result as string));
    reader.addEventListener('error', () => reject(reader.error));
    reader.readAsDataURL(content);
  });
  await image.decode();
  const [width, height] = [image.naturalWidth || 1, image.naturalHeight || 1];
  const scale = DRAWN_PX / Math.max(width, height);
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** An address for an image's content, which holds its memory until `signal` aborts. */
export async function pictureUrl(content: Blob, type: string, signal: AbortSignal): Promise<string> {
  // The type is always ours, as a blob's address is on this origin and can be opened in a tab.
  const typed = new Blob([content], { type });
  const pixels = RASTER.test(type) ? typed : await drawn(typed);
  signal.throwIfAborted();
  const url = URL.createObjectURL(pixels);
  signal.addEventListener('abort', () => URL.revokeObjectURL(url));
  return url;
}
