/** The report as a page. It has no script, and all that comes from a spec or a model goes in as text. */
import { readOpcode } from '../../cases/cases.js';
import { stateFromJson } from '../../cases/state-json.js';
import { Machine, type MachineOptions } from '../../machine/machine.js';
import { printable } from '../../parser/diagnostic.js';
import type { Spec } from '../../spec/spec.js';
import { Subject } from '../../step/engine/subject.js';
import { tracePage } from '../../step/trace/page.js';
import { readExpectation } from '../../step/view/expectation.js';
import { packageText } from '../../host/package-files.js';
import type { Cause, DiffReport, Mismatch } from '../types.js';
import { extentOf, hardlyComparedLines, totalLines, verdictLines } from './text.js';

const safe = (text: string): string => printable(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

const listOf = (items: readonly string[]): string =>
  `<ul>${items.map((item) => `<li>${safe(item)}</li>`).join('')}</ul>`;

function folded(heading: string, items: readonly string[]): string {
  return items.length === 0
    ? ''
    : `<details><summary>${heading} (${items.length})</summary>${listOf(items)}</details>`;
}

function causeSection(cause: Cause, number: number, trace: string | undefined): string {
  return `<section id="cause-${number}">
<h2>${number}. ${safe(cause.summary)}</h2>
<p>${cause.known ? 'Known. ' : ''}It explains ${extentOf(cause)}.${trace === undefined ? '' : ` <a href="${safe(trace)}">Trace the reproducer</a>`}</p>
${folded('Encodings', cause.encodings)}
<pre>${safe(cause.reproducer.text)}</pre>
</section>`;
}

/** `traces` has the address of each cause's trace, where it has one. */
export function reportHtml(report: DiffReport, traces: readonly (string | undefined)[]): string {
  const { causes, fixed = [], specGaps, coverage } = report;
  const rows = causes.map(
    ({ summary, known, encodings }, i) =>
      `<tr><td>${i + 1}</td><td><a href="#cause-${i + 1}">${safe(summary)}</a>${known ? ' (known)' : ''}</td><td>${encodings.length}</td></tr>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>asl diff: ${report.passed ? 'passed' : 'failed'}</title>
<style>${packageText('assets/report.css')}</style>
</head>
<body>
<h1>asl diff</h1>
${verdictLines(report)
  .map((line) => `<p class="${report.passed ? 'good' : 'bad'}">${safe(line)}</p>`)
  .join('\n')}
<p>${totalLines(report).map(safe).join('<br>')}</p>
${rows.length > 0 ? `<table><tr><th></th><th>Cause</th><th>Encodings</th></tr>\n${rows.join('\n')}</table>` : ''}
${causes.map((cause, i) => causeSection(cause, i + 1, traces[i])).join('\n')}
${folded('In the baseline, but no longer failing', fixed)}
${folded('Hardly compared', hardlyComparedLines(report, true))}
${folded(
  'Cases that the spec could not run',
  specGaps.map(({ encoding, message }) => `${encoding}: ${message}`),
)}
${folded(
  'Lines of ASL never reached',
  coverage.unreached.map(({ file, line, text }) => `${file}:${line}: ${text}`),
)}
</body>
</html>
`;
}

/** The page of `asl trace --html` for a reproducer, which ends with what the model gave. */
export function traceOf(
  spec: Spec,
  given: MachineOptions,
  { case: { opcode, state }, actual, command }: Mismatch,
): string {
  const onLinux = / --machine linux\b/.test(command) && { machine: 'linux' as const };
  const options = { ...given, ...onLinux };
  const start = stateFromJson(state, options.machine ? new Machine(spec, options).origin : spec.isa);
  const subject = new Subject(spec, options, { target: readOpcode(opcode) }, start);
  return tracePage(subject, undefined, readExpectation({ actual }, start)).html;
}
