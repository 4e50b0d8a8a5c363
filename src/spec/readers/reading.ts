import type { Definition } from '../../parser/outline.js';
import type { Damage } from '../damage/finding.js';
import type { Page, UnreadableFile } from '../model.js';
import type { RegisterPage } from '../registers/model.js';

/** What one file turned out to hold. */
export interface Reading {
  readonly pages?: readonly Page[];
  readonly registers?: readonly RegisterPage[];
  readonly shared?: readonly Definition[];
  /** From a release's index: the file names of the pages that the release has. */
  readonly listed?: readonly string[];
  readonly notes?: readonly string[];
  readonly damage?: readonly Damage[];
  /** The fixes of errata that were used, each as FILE:LINE. */
  readonly applied?: readonly string[];
  /** It is no page at all. */
  readonly foreign?: { readonly file: string; readonly why: string };
  /** It may be a page, but could not be read. */
  readonly unreadable?: UnreadableFile;
}
