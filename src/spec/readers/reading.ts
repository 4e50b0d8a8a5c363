import type { Definition } from '../../parser/outline.js';
import type { Page } from '../model.js';

/** What one file turned out to hold. */
export interface Reading {
  readonly pages?: readonly Page[];
  readonly shared?: readonly Definition[];
  /** From a release's index: the file names of the pages that the release has. */
  readonly listed?: readonly string[];
  readonly notes?: readonly string[];
}
