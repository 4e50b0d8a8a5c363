/** A trace as one self-contained page. All that comes from a spec or a case goes in as JSON, and is shown as text. */
import { packageText } from '../../host/package-files.js';
import type { Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import type { Expectation } from '../view/expectation.js';
import { recordPage } from './recording.js';
import { standalonePage } from './standalone.js';

export interface TracePage {
  readonly html: string;
  readonly steps: number;
  /** Absent if the run was too long for a page, which `notice` then says. */
  readonly end: Moment | undefined;
  readonly notice: string | undefined;
}

export function tracePage(subject: Subject, depth: number | undefined, expectation?: Expectation): TracePage {
  const { data, end } = recordPage(subject, depth, expectation);
  const html = standalonePage({
    template: packageText('assets/trace/page.html'),
    script: packageText('dist/trace-page.js'),
    data: { trace: data },
  });
  return { html, steps: data.steps.length - (end ? 2 : 1), end, notice: data.notice };
}
