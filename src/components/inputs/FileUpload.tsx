import type { ComponentType } from 'react';
import { FileChooser } from './FileChooser.js';
import type { InputProps } from './useInput.js';

/**
 * A file, chosen or dropped. The property holds the `File` until a save uploads it, and its id afterwards.
 *
 * @example
 * <FileUpload model={project} modelProperty="contract" inputProps={{ accept: '.pdf' }} />
 */
export const FileUpload: ComponentType<InputProps> = (props) => <FileChooser {...props} />;
