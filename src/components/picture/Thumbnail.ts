import { lazyComponent } from '../lazyComponent.js';

/** `Picture` for lists, most of which have none and should not wait for its code. */
export const Thumbnail = lazyComponent('part', async () => (await import('./Picture.js')).Picture);
