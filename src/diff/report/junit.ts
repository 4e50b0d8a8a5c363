/** The report as JUnit XML: one test for each encoding, and one for each problem of the run as a whole. */
import { create } from 'xmlbuilder2';
import { printable } from '../../parser/diagnostic.js';
import { findingsOf } from '../causes/group.js';
import type { DiffReport } from '../types.js';
import { entryBody, headline } from './text.js';

/** The builder leaves alone what looks like an entity, so `&` is escaped here. */
const safe = (text: string): string => printable(text).replaceAll('&', '&amp;');

export function junitXml({ encodings, mismatches: all, problems }: DiffReport): string {
  const mismatches = all.filter((each) => findingsOf([each]).some(({ known }) => !known));
  const skipped = encodings.filter(
    ({ encoding, agree, disagree }) =>
      (disagree > 0 || agree === 0) && !mismatches.some((each) => each.encoding === encoding),
  );
  const totals = {
    name: 'asl diff',
    tests: encodings.length + problems.length,
    failures: mismatches.length + problems.length,
    errors: 0,
  };
  const document = create({ version: '1.0', encoding: 'UTF-8', invalidCharReplacement: '\ufffd' });
  const suite = document.ele('testsuites', totals).ele('testsuite', { ...totals, skipped: skipped.length });
  for (const counts of encodings) {
    const test = suite.ele('testcase', { classname: 'asl diff', name: safe(counts.encoding) });
    const mismatch = mismatches.find(({ encoding }) => encoding === counts.encoding);
    if (mismatch)
      test
        .ele('failure', { type: mismatch.kind, message: headline(mismatch, counts.cases) })
        .txt(safe(entryBody(mismatch)));
    else if (skipped.includes(counts))
      test.ele('skipped', { message: counts.disagree > 0 ? 'known failure' : 'unsupported' });
  }
  problems.forEach((problem, i) =>
    suite
      .ele('testcase', { classname: 'asl diff', name: `the run (${i + 1})` })
      .ele('failure', { message: safe(problem) }),
  );
  return `${document.end({ prettyPrint: true })}\n`;
}
